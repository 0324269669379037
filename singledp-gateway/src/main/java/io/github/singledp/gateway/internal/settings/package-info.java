// SPDX-License-Identifier: Apache-2.0
/** The gateway's settings, and how they are read from Camel's properties. */
@NullMarked
package io.github.singledp.gateway.internal.settings;

import org.jspecify.annotations.NullMarked;
