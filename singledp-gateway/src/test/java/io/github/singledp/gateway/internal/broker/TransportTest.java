// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.singledp.gateway.internal.settings.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransportTest {
    private final InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    private final ServerSocket server = new ServerSocket(0, 50, loopback);

    TransportTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    private ClientSettings settings(String url, String alpn) {
        CamelContext camel = new DefaultCamelContext();
        camel.getPropertiesComponent().addInitialProperty("mqtt.alpn", alpn);
        camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .setBrokerUrl(url + ":" + server.getLocalPort());
        return PahoSettings.read(camel, new Settings(camel));
    }

    private static Transport transport(ClientSettings settings) {
        return new Transport(settings, settings.urls().get(0));
    }

    @Test
    void everyAddressOfANameIsTried() throws IOException {
        Transport transport = transport(settings("tcp://broker", ""));

        assertThat(transport
                        .dial(InetAddress.getByAddress(new byte[] {127, 0, 0, 2}), loopback)
                        .getInetAddress())
                .isEqualTo(loopback);

        transport.close();
        assertThatIOException()
                .isThrownBy(() -> transport.dial(loopback, loopback))
                .withMessage("closed");
    }

    @ParameterizedTest
    @CsvSource({"broker.example, true", "broker, true", "my_broker, true", "192.0.2.1, false"})
    void theFirstTlsMessageHasEveryKindOfNameAndTheProtocol(String host, boolean isSent) throws IOException {
        ClientSettings settings = settings("ssl://" + host, "x-own-mqtt");
        Socket client = transport(settings).dial(loopback);
        try (Socket accepted = server.accept()) {
            accepted.shutdownOutput();

            assertThatIOException()
                    .isThrownBy(
                            () -> settings.tls().secure(client, settings.urls().get(0), true));

            client.close();
            String hello = new String(accepted.getInputStream().readAllBytes(), ISO_8859_1);
            assertThat(List.of(hello.contains(host), hello.contains("x-own-mqtt")))
                    .containsExactly(isSent, true);
        }
    }

    @Test
    void aBrokerThatRefusesANameWithAnUnderscoreIsTriedWithoutIt() throws Exception {
        Transport transport = transport(settings("ssl://my_broker", ""));
        Socket client = transport.dial(loopback);
        Thread opening = new Thread(
                () -> assertThatIOException().isThrownBy(() -> transport.open(client, UnaryOperator.identity())));
        opening.start();

        for (boolean hasName : List.of(true, false)) {
            try (Socket accepted = server.accept()) {
                accepted.shutdownOutput();
                String hello = new String(accepted.getInputStream().readAllBytes(), ISO_8859_1);
                assertThat(hello).isNotEmpty();
                assertThat(hello.contains("my_broker")).isEqualTo(hasName);
            }
        }
        opening.join();
    }

    @Test
    void alpnNeedsTls() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> settings("tcp://broker", "mqtt"))
                .withMessageContaining("mqtt.alpn is for TLS");
    }
}
