// SPDX-License-Identifier: Apache-2.0
/** Waiting for a controller. Not API. */
@NullMarked
package io.github.singledp.internal.control.clock;

import org.jspecify.annotations.NullMarked;
