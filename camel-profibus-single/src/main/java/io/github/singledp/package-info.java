// SPDX-License-Identifier: Apache-2.0
/** What routes receive from and send to {@code singledp:} endpoints. All values are immutable. */
@NullMarked
package io.github.singledp;

import org.jspecify.annotations.NullMarked;
