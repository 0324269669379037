// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

/**
 * One MQTT message.
 *
 * @param isConfirmed QoS 1 rather than 0. In a clean session a broker sends nothing twice, so QoS 2 would gain nothing.
 */
@SuppressWarnings("ArrayRecordComponent") // Messages are passed on, and never compared.
public record Message(String topic, byte[] payload, boolean isConfirmed, boolean isRetained) {}
