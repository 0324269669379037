// SPDX-License-Identifier: Apache-2.0
/** GSD files, in which vendors describe their slaves. */
@NullMarked
package io.github.singledp.dp.gsd;

import org.jspecify.annotations.NullMarked;
