// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.gateway.internal.block.TagTable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One controller's tags as Sparkplug's metrics. */
final class Tags {
    static final String LAST_RESULT = "Last Result";

    private final Map<String, TagTable.Tag> byName;

    Tags(SingleDpConfiguration controller) {
        byName = new TagTable(controller).byName();
    }

    Set<String> names() {
        return byName.keySet();
    }

    /** All are null in an offline image. */
    List<Metric> of(ProcessImage image) {
        return byName.entrySet().stream()
                .map(tag -> new Metric(
                        tag.getKey(),
                        tag.getValue().isSwitch() ? Metric.Type.BOOLEAN : Metric.Type.DOUBLE,
                        tag.getValue().valueIn(image)))
                .toList();
    }

    /** The producer's command, with the metric's name as its id. One for no metric of ours is refused by the producer. */
    Map<String, @Nullable Object> command(Payloads.Write write) {
        TagTable.Tag tag =
                byName.getOrDefault(write.name(), new TagTable.Tag(1, "metric " + write.name(), false, zone -> null));
        Map<String, @Nullable Object> command = tag.write(write.value());
        command.put("id", write.name());
        return command;
    }
}
