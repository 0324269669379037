// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to reach the broker.
 *
 * @param urls the servers, in the order in which they are tried
 * @param version 3 for MQTT 3.1, and 4 for 3.1.1
 * @param connectTimeout zero for the operating system's
 */
record ClientSettings(
        List<BrokerUrl> urls,
        @Nullable String clientId,
        @Nullable String user,
        @Nullable String password,
        int version,
        int keepAliveSeconds,
        Duration connectTimeout,
        Duration longestReconnectDelay,
        Map<String, String> webSocketHeaders,
        SocketFactory plainSockets,
        Tls tls) {

    /** Without the password and the headers. */
    @Override
    public String toString() {
        return urls.toString();
    }
}
