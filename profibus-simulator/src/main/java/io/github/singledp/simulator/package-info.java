// SPDX-License-Identifier: Apache-2.0
/**
 * Simulated controllers behind real telegrams. They share no image or parameter code with the component, so that they
 * can disagree with it. Ident numbers, default values and all timing are made up.
 */
@NullMarked
package io.github.singledp.simulator;

import org.jspecify.annotations.NullMarked;
