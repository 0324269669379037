// SPDX-License-Identifier: Apache-2.0
/** Ending work that may block. */
@NullMarked
package io.github.singledp.service.stop;

import org.jspecify.annotations.NullMarked;
