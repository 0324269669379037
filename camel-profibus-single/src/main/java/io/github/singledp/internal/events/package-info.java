// SPDX-License-Identifier: Apache-2.0
/** Events from images and results. It knows neither the control core nor Camel. */
@NullMarked
package io.github.singledp.internal.events;

import org.jspecify.annotations.NullMarked;
