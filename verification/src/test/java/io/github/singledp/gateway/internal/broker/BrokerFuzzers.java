// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/** Jazzer's targets for what a broker sends. Each throws if its parser fails in any way but with an IOException. */
public final class BrokerFuzzers {
    private static final int MOST_BYTES = 200;

    private BrokerFuzzers() {}

    private static void readAll(InputStream in) throws IOException {
        while (true) {
            if (Packet.read(in, MOST_BYTES) instanceof Packet.Publication publication) {
                assertThat(publication.message().payload().length).isLessThan(MOST_BYTES);
            }
        }
    }

    /** A stream of packets. */
    public static final class MqttPackets {
        private MqttPackets() {}

        public static void fuzzerTestOneInput(byte[] input) {
            try {
                readAll(new ByteArrayInputStream(input));
            } catch (IOException end) {
                assertThat(String.valueOf(end.getMessage())).doesNotContain("\n");
            }
        }
    }

    /** The answer to the handshake, if it begins like one, and then frames. */
    public static final class WebSockets {
        private static final Upgrade UPGRADE =
                new Upgrade(BrokerUrl.parse("ws://host"), Map.of(), "dGhlIHNhbXBsZSBub25jZQ==");

        private WebSockets() {}

        public static void fuzzerTestOneInput(byte[] input) {
            InputStream in = new ByteArrayInputStream(input);
            try {
                if (input.length > 0 && input[0] == 'H') {
                    UPGRADE.negotiate(in, OutputStream.nullOutputStream());
                }
                readAll(new WebSocket(in, OutputStream.nullOutputStream()).input());
            } catch (IOException end) {
                assertThat(String.valueOf(end.getMessage())).doesNotContain("\n");
            }
        }
    }
}
