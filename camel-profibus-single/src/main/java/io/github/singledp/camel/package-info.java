// SPDX-License-Identifier: Apache-2.0
/** The {@code singledp:} component. */
@NullMarked
package io.github.singledp.camel;

import org.jspecify.annotations.NullMarked;
