// SPDX-License-Identifier: Apache-2.0
/** The ways to a bus: a serial port, a transparent serial server, or a simulation. */
@NullMarked
package io.github.singledp.dp.line;

import org.jspecify.annotations.NullMarked;
