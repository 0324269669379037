// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Settings;
import java.util.Optional;
import java.util.function.Function;
import org.apache.camel.CamelContext;

/** What the module {@code singledp-opcua} adds. It is looked up only for a route that needs it. */
public interface OpcUaProvider {
    /** Fails on bad settings, and opens nothing. Without {@code device}, that is the address. */
    Function<SingleDpEndpoint, Feed> prepare(
            CamelContext camel, Settings settings, Optional<String> device, boolean takesCommands);
}
