// SPDX-License-Identifier: Apache-2.0
/** Putting back what a controller cleared when it left data exchange. Not API. */
@NullMarked
package io.github.singledp.internal.control.recovery;

import org.jspecify.annotations.NullMarked;
