// SPDX-License-Identifier: Apache-2.0
/** The controllers of a plant file: checked, turned into routes, and changed while they run. */
@NullMarked
package io.github.singledp.service.plant;

import org.jspecify.annotations.NullMarked;
