// SPDX-License-Identifier: Apache-2.0
/** Life in data exchange, in one module. Not API. */
@NullMarked
package io.github.singledp.internal.control.session;

import org.jspecify.annotations.NullMarked;
