// SPDX-License-Identifier: Apache-2.0
/** What the process outputs tell each zone. Not API. */
@NullMarked
package io.github.singledp.internal.control.outputs;

import org.jspecify.annotations.NullMarked;
