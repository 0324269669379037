// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import io.github.singledp.dp.Bytes;

/** A UDP datagram, with the address and port of the other side. */
public record Datagram(Ipv4 address, int port, Bytes payload) {}
