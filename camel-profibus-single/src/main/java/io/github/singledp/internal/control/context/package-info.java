// SPDX-License-Identifier: Apache-2.0
/** What all stages of one controller share. Not API. */
@NullMarked
package io.github.singledp.internal.control.context;

import org.jspecify.annotations.NullMarked;
