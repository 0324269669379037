// SPDX-License-Identifier: Apache-2.0
/** The telegrams of PROFIBUS DP-V0 and their contents. */
@NullMarked
package io.github.singledp.dp.telegram;

import org.jspecify.annotations.NullMarked;
