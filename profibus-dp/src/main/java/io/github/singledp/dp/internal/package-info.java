// SPDX-License-Identifier: Apache-2.0
/** Helpers that the project's modules share. Not API. */
@NullMarked
package io.github.singledp.dp.internal;

import org.jspecify.annotations.NullMarked;
