// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the server takes from the properties.
 *
 * @param security empty if the user has not said
 * @param folder for the key and the trusted clients; null to keep them in memory alone
 */
record ServerSettings(
        String host,
        int port,
        Optional<String> security,
        @Nullable Path folder) {
    static ServerSettings of(Settings settings) {
        String store = settings.get(Setting.STORE);
        return new ServerSettings(
                settings.get(Setting.OPCUA_HOST),
                settings.get(Setting.OPCUA_PORT),
                settings.stated(Setting.OPCUA_SECURITY),
                store.isEmpty() ? null : Path.of(store, "opcua").toAbsolutePath());
    }

    boolean allowsNoSecurity(InetAddress address) {
        return security.map("optional"::equals).orElse(address.isLoopbackAddress());
    }
}
