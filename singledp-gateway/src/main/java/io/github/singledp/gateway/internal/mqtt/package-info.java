// SPDX-License-Identifier: Apache-2.0
/** The bridge to an MQTT broker. Not API. */
@NullMarked
package io.github.singledp.gateway.internal.mqtt;

import org.jspecify.annotations.NullMarked;
