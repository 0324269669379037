// SPDX-License-Identifier: Apache-2.0
/** Values that all parts of the PROFIBUS DP master share. */
@NullMarked
package io.github.singledp.dp;

import org.jspecify.annotations.NullMarked;
