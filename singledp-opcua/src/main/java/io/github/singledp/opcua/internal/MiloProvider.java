// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.OpcUaProvider;
import io.github.singledp.gateway.internal.settings.Settings;
import java.util.Optional;
import java.util.function.Function;
import org.apache.camel.CamelContext;

/** It loads nothing of Milo, which the server's own thread does. */
public final class MiloProvider implements OpcUaProvider {
    @Override
    public Function<SingleDpEndpoint, Feed> prepare(
            CamelContext camel, Settings settings, Optional<String> device, boolean takesCommands) {
        ServerSettings stated = ServerSettings.of(settings);
        return controller -> Feed.to(
                camel,
                "opcua",
                ServerThread.class,
                () -> new ServerThread(camel, stated),
                server -> server.join(new Device(
                        device.orElse(Integer.toString(controller.getAddress())), controller, takesCommands)));
    }
}
