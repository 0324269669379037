// SPDX-License-Identifier: Apache-2.0
/** Buses and controllers that several endpoints use. */
@NullMarked
package io.github.singledp.internal.sharing;

import org.jspecify.annotations.NullMarked;
