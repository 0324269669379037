// SPDX-License-Identifier: Apache-2.0
/** Parameters that are read again and again. Not API. */
@NullMarked
package io.github.singledp.internal.control.polling;

import org.jspecify.annotations.NullMarked;
