// SPDX-License-Identifier: Apache-2.0
/** The bus at work: the master, the passive monitor and the scanner. All take their time and I/O as arguments. */
@NullMarked
package io.github.singledp.dp.master;

import org.jspecify.annotations.NullMarked;
