// SPDX-License-Identifier: Apache-2.0
/** Puts a controller onto PROFIBUS or PROFINET. */
@NullMarked
package io.github.singledp.internal.wiring;

import org.jspecify.annotations.NullMarked;
