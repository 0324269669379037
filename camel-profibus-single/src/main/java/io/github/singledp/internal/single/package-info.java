// SPDX-License-Identifier: Apache-2.0
/** The SINGLE temperature control units. Not API. */
@NullMarked
package io.github.singledp.internal.single;

import org.jspecify.annotations.NullMarked;
