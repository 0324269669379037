// SPDX-License-Identifier: Apache-2.0
/**
 * An MQTT client for clean sessions, with the settings of camel-paho. Paho's own client leaks a thread when a peer
 * closes at once, and drops a WebSocket that pings. HiveMQ's cannot limit what it reads, and lacks MQTT 3.1.
 */
@NullMarked
package io.github.singledp.gateway.internal.broker;

import org.jspecify.annotations.NullMarked;
