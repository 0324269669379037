// SPDX-License-Identifier: Apache-2.0
/** Learning a controller's state before any process outputs are sent. Not API. */
@NullMarked
package io.github.singledp.internal.control.takeover;

import org.jspecify.annotations.NullMarked;
