// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.component.paho.PahoConfiguration;
import org.eclipse.paho.client.mqttv3.MqttSecurityException;
import org.eclipse.paho.client.mqttv3.internal.security.SSLSocketFactoryFactory;

/** Reads the settings of camel-paho, which describe the broker for our client too. No other class knows Paho. */
final class PahoSettings {
    static final String PREFIX = "camel.component.paho.";

    private PahoSettings() {}

    /** Fails on settings that can never work. */
    static ClientSettings read(CamelContext camel, Settings settings) {
        PahoConfiguration paho = camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .copy();
        addNewNames(paho, settings);
        if (paho.getKeepAliveInterval() < 0
                || paho.getKeepAliveInterval() > 0xFFFF
                || !Set.of(0, 3, 4).contains(paho.getMqttVersion())) {
            throw new IllegalArgumentException(PREFIX
                    + "keepAliveInterval must be from 0 to 65535, and mqttVersion 3 for MQTT 3.1 or 4 for 3.1.1");
        }
        List<BrokerUrl> urls = urls(paho);
        Tls tls = tls(paho, settings);
        tls.requireUsableWith(urls);
        SocketFactory sockets = paho.getSocketFactory();
        return new ClientSettings(
                urls,
                paho.getClientId(),
                paho.getUserName(),
                paho.getPassword(),
                paho.getMqttVersion() == 3 ? 3 : 4,
                paho.getKeepAliveInterval(),
                Duration.ofSeconds(paho.getConnectionTimeout()),
                Duration.ofMillis(paho.getMaxReconnectDelay()),
                headers(paho),
                sockets == null || sockets instanceof SSLSocketFactory ? SocketFactory.getDefault() : sockets,
                tls);
    }

    /** Paho's names go first, as a variable such as MQTT_URL that a user has had all along now stands in for a new name. */
    private static void addNewNames(PahoConfiguration paho, Settings settings) {
        PahoConfiguration unset = new PahoConfiguration();
        if (unset.getBrokerUrl().equals(paho.getBrokerUrl())) {
            paho.setBrokerUrl(settings.stated(Setting.MQTT_URL).orElse(unset.getBrokerUrl()));
        }
        if (unset.getKeepAliveInterval() == paho.getKeepAliveInterval()) {
            settings.stated(Setting.KEEP_ALIVE).ifPresent(paho::setKeepAliveInterval);
        }
        if (paho.getUserName() == null) {
            settings.stated(Setting.MQTT_USER).ifPresent(paho::setUserName);
        }
        if (paho.getPassword() == null) {
            settings.stated(Setting.MQTT_PASSWORD).ifPresent(paho::setPassword);
        }
        if (paho.getClientId() == null) {
            settings.stated(Setting.CLIENT_ID).ifPresent(paho::setClientId);
        }
    }

    private static List<BrokerUrl> urls(PahoConfiguration paho) {
        String servers = paho.getServerURIs();
        return (servers == null ? Stream.of(paho.getBrokerUrl()) : Stream.of(servers.split(",(?=\\s*\\w+://)")))
                .map(BrokerUrl::parse)
                .toList();
    }

    private static Map<String, String> headers(PahoConfiguration paho) {
        Map<String, String> headers = new LinkedHashMap<>();
        if (paho.getCustomWebSocketHeaders() != null) {
            paho.getCustomWebSocketHeaders().forEach((name, value) -> headers.put(name.toString(), value.toString()));
        }
        return headers;
    }

    private static Tls tls(PahoConfiguration paho, Settings settings) {
        SSLSocketFactoryFactory properties = new SSLSocketFactoryFactory();
        if (paho.getSslClientProps() != null) {
            properties.initialize(paho.getSslClientProps(), null);
        }
        return new Tls(
                PemFiles.of(settings),
                () -> paho.getSocketFactory() instanceof SSLSocketFactory given ? given : socketsFrom(properties),
                Optional.ofNullable(properties.getEnabledCipherSuites(null))
                        .map(List::of)
                        .orElse(List.of()),
                settings.get(Setting.ALPN),
                paho.isHttpsHostnameVerificationEnabled(),
                paho.getSslHostnameVerifier());
    }

    private static SSLSocketFactory socketsFrom(SSLSocketFactoryFactory properties) throws IOException {
        try {
            return properties.createSocketFactory(null);
        } catch (MqttSecurityException e) {
            throw new IOException(
                    "cannot use " + PREFIX + "sslClientProps (" + e.getCause() + "); check its files and passwords", e);
        }
    }
}
