// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.TagTable;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.model.Models;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One controller on the server, while its route runs. */
final class Device {
    final String id;
    final SingleDpEndpoint endpoint;
    final Map<String, TagTable.Tag> tags;
    private final @Nullable CommandParser parser;

    volatile boolean makesWay;
    volatile @Nullable ProcessImage newest;

    Device(String id, SingleDpEndpoint endpoint, boolean takesCommands) {
        SingleDpConfiguration options = endpoint.getConfiguration();
        this.id = id;
        this.endpoint = endpoint;
        this.tags = new TagTable(options).byName();
        this.parser = takesCommands && !options.isReadOnly() && !options.isListenOnly()
                ? new CommandParser(
                        Models.named(requireNonNull(options.getModel())),
                        requireNonNullElse(options.getZones(), 1),
                        Permissions.ALL)
                : null;
    }

    /** Whether any user could. */
    boolean canWrite(TagTable.Tag tag) {
        return parser != null && parser.parse(tag.write(0)).refusals().isEmpty();
    }
}
