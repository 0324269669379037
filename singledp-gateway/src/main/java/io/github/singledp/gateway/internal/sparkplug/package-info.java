// SPDX-License-Identifier: Apache-2.0
/** The gateway as a Sparkplug B edge node. */
@NullMarked
package io.github.singledp.gateway.internal.sparkplug;

import org.jspecify.annotations.NullMarked;
