// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.gateway.internal.settings.Template;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a plant file states. Its keys are known and its values have their shape, but nothing more is checked.
 *
 * @param properties by their whole names, such as {@code plant.line}
 */
public record PlantFile(
        Map<String, Stated> defaults,
        List<ControllerEntry> controllers,
        Map<String, Stated> properties,
        List<UserEntry> users) {
    public static final PlantFile NONE = new PlantFile(Map.of(), List.of(), Map.of(), List.of());

    /**
     * One item of the list of controllers.
     *
     * @param options its own, with {@code address}
     * @param device its name in Sparkplug, if that is not the address
     * @param isWhole false if a value had the wrong shape and is left out
     */
    public record ControllerEntry(
            Place place,
            Map<String, Stated> options,
            Set<Template> to,
            Set<Template> commandsFrom,
            @Nullable Stated device,
            boolean isWhole) {}

    /** Without {@code allow}, the user only reads. */
    public record UserEntry(
            Place place,
            String name,
            Stated token,
            @Nullable Stated allow) {}
}
