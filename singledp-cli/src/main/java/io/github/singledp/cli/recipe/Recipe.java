// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.ProcessImage;
import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.backup.ValueFiles;
import io.github.singledp.cli.session.ServiceSession;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.UserInput;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A recipe, and its file format. Every version ever written must stay readable. */
public record Recipe(List<Part> parts) {
    private static final String KIND = "recipe";
    private static final List<String> KEYS = List.of("address", "name", "model", "units", "zones");

    /**
     * What it holds for one controller.
     *
     * @param name tells controllers with one address apart, and is not compared otherwise
     * @param units the settings that say what the values mean, which are compared and never written
     */
    public record Part(
            int address,
            @Nullable String name,
            ParameterCatalog model,
            Map<ZoneParameter, BigDecimal> units,
            Map<ZoneParameter, BigDecimal> values) {
        static Part read(ServiceSession session, ProcessImage image, Runnable progress) throws StoppedException {
            ParameterCatalog model = new ParameterCatalog(image.model());
            return new Part(
                    image.address(),
                    image.name(),
                    model,
                    Backup.read(session, targets(model, Parameter.Role.UNIT, 1)),
                    Backup.read(
                            session,
                            targets(model, Parameter.Role.MOULD, image.zones().size()),
                            progress));
        }

        @Override
        public String toString() {
            return model.name() + " " + address + (name == null ? "" : " (" + name + ")");
        }
    }

    static List<ZoneParameter> targets(ParameterCatalog model, Parameter.Role role, int zones) {
        return model.inZones(zones).stream()
                .filter(each -> each.parameter().role() == role)
                .toList();
    }

    /** Throws unless all of these can be read. */
    public static Recipe read(Controllers all, List<ProcessImage> wanted, ProgressBar bar) throws StoppedException {
        Runnable progress = bar.counter(wanted.stream()
                .mapToInt(image -> targets(
                                new ParameterCatalog(image.model()),
                                Parameter.Role.MOULD,
                                image.zones().size())
                        .size())
                .sum());
        return new Recipe(SideBySide.map(wanted, image -> {
            try {
                Controllers.requireOnline(image);
                return Part.read(all.sessionFor(image), image, progress);
            } catch (Failure e) {
                throw new Failure(
                        image.model() + " " + image.address() + ": " + e.getMessage()
                                + ". Nothing was saved; --address chooses the controllers",
                        e);
            }
        }));
    }

    public String toText(Instant time) throws JsonProcessingException {
        ObjectNode root = ValueFiles.begin(KIND).put("time", time.toString());
        ArrayNode controllers = root.putArray("controllers");
        for (Part part : parts) {
            ObjectNode controller = controllers.addObject().put("address", part.address);
            Optional.ofNullable(part.name).ifPresent(name -> controller.put("name", name));
            ObjectNode units = controller.put("model", part.model.name()).putObject("units");
            part.units.forEach((target, value) -> units.put(target.parameter().name(), value));
            ValueFiles.putZones(controller, part.values);
        }
        return ValueFiles.text(root);
    }

    public static Recipe parse(String text) {
        List<Part> parts = new ArrayList<>();
        for (JsonNode controller : ValueFiles.parse(text, KIND, "controllers").path("controllers")) {
            String address = controller.path("address").asText().strip();
            if (!address.matches("\\d{1,3}") || !controller.path("zones").isArray()) {
                throw new Failure(
                        "each entry of \"controllers\" needs an \"address\", a \"model\" and a list of \"zones\"");
            }
            try {
                parts.add(part(Integer.parseInt(address), controller));
            } catch (Failure | IllegalArgumentException e) {
                throw new Failure("controller " + address + ": " + e.getMessage(), e);
            }
        }
        return new Recipe(parts);
    }

    private static Part part(int address, JsonNode controller) {
        // A misspelt "units" would turn their check off.
        controller.fieldNames().forEachRemaining(key -> {
            if (!KEYS.contains(key)) {
                throw new Failure("unknown key " + UserInput.quote(key) + "; "
                        + UserInput.didYouMean(key, KEYS, "it takes " + KEYS + ", and // comments"));
            }
        });
        ParameterCatalog model = new ParameterCatalog(controller.path("model").asText());
        if (controller.has("units") && !controller.get("units").isObject()) {
            throw new Failure("\"units\" must be as 'singledp recipe save' writes it, such as {\"unit\": 0}");
        }
        Map<ZoneParameter, BigDecimal> units = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> unit : controller.path("units").properties()) {
            ZoneParameter target = new ZoneParameter(1, model.get(unit.getKey()));
            units.put(target, ValueFiles.number(target, unit.getValue()));
        }
        String name =
                controller.hasNonNull("name") ? controller.get("name").asText().replaceAll("\\p{Cc}", "?") : null;
        return new Part(address, name, model, units, ValueFiles.zonesIn(controller, model));
    }
}
