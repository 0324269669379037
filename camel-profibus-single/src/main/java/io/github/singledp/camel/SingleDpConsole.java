// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import java.util.List;
import java.util.Map;
import org.apache.camel.spi.annotations.DevConsole;
import org.apache.camel.support.console.AbstractDevConsole;
import org.apache.camel.util.json.JsonArray;
import org.apache.camel.util.json.JsonObject;

/** The developer console's view of all controllers. */
@DevConsole(name = "singledp", displayName = "SINGLE PROFIBUS DP", description = "Controllers and their bus counters")
public class SingleDpConsole extends AbstractDevConsole {
    public SingleDpConsole() {
        super("camel", "singledp", "SINGLE PROFIBUS DP", "Controllers and their bus counters");
    }

    @Override
    protected String doCallText(Map<String, Object> options) {
        StringBuilder text = new StringBuilder();
        for (JsonObject controller : controllers()) {
            controller.forEach((name, value) -> text.append("    %s: %s%n".formatted(name, value)));
            text.append(System.lineSeparator());
        }
        return text.toString();
    }

    @Override
    protected JsonObject doCallJson(Map<String, Object> options) {
        return new JsonObject(Map.of("controllers", new JsonArray(controllers())));
    }

    private List<JsonObject> controllers() {
        return SingleDpComponent.controllers(getCamelContext()).stream()
                .map(SingleDpConsole::describe)
                .toList();
    }

    private static JsonObject describe(ControllerStatus status) {
        JsonObject json = new JsonObject();
        if (status.name() != null) {
            json.put("name", status.name());
        }
        json.put("port", status.port());
        json.put("address", status.address());
        json.put("model", status.model());
        json.put("online", status.online());
        json.put("reason", status.image() == null ? null : status.image().reason());
        json.put("diagnosis", status.diagnosis());
        json.put("cycleMicros", status.cycleTime().toNanos() / 1000);
        json.putAll(status.counters());
        return json;
    }
}
