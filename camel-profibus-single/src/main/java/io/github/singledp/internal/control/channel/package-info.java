// SPDX-License-Identifier: Apache-2.0
/** The parameter channel. Not API. */
@NullMarked
package io.github.singledp.internal.control.channel;

import org.jspecify.annotations.NullMarked;
