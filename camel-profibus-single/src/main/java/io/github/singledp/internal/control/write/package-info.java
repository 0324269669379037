// SPDX-License-Identifier: Apache-2.0
/** Carrying out commands. Not API. */
@NullMarked
package io.github.singledp.internal.control.write;

import org.jspecify.annotations.NullMarked;
