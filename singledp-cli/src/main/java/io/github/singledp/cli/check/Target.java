// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;

/** The controller to check, as the endpoint options that the user gave. Each test sets its module itself. */
public record Target(int address, Map<String, Object> options) {
    Probe.Traits model() {
        return Probe.Traits.of(String.valueOf(options.get("model")));
    }

    /** For the parameter module, with every zone that the model can have. */
    public Probe parameterModule() {
        Map<String, Object> all = with("parameter", model().mostZones());
        all.remove("moduleZones");
        return probe(all);
    }

    /** Without a watchdog, the station keeps its outputs if the test is killed or has to leave it there. */
    Probe processModule(int zones, Duration watchdog) {
        Map<String, Object> all = with("combined", zones);
        all.put("watchdog", Long.toString(watchdog.toMillis()));
        return probe(all);
    }

    boolean mayEndHold() {
        return "release".equalsIgnoreCase(String.valueOf(options.get("onStop")));
    }

    private Map<String, Object> with(String module, int zones) {
        Map<String, Object> all = new LinkedHashMap<>(options);
        all.putAll(Map.of("module", module, "zones", zones, "onStop", "release"));
        return all;
    }

    @Nullable
    Integer statedZones() {
        Object zones = options.get("zones");
        if (zones != null && !zones.toString().matches("[1-9]\\d?")) {
            throw new Failure("zones must be from 1 to " + model().mostZones() + ", not " + zones);
        }
        return zones == null ? null : Integer.valueOf(zones.toString());
    }

    /** The user's options, with these added. */
    String uri(Map<String, Object> added) {
        Map<String, Object> all = new LinkedHashMap<>(options);
        all.put("model", model().name());
        all.remove("rs485", false);
        all.putAll(added);
        return all.entrySet().stream()
                .map(option -> option.getKey() + "=" + inUri(option.getValue().toString()))
                .collect(Collectors.joining("&", "singledp:" + address + "?", ""));
    }

    /** A value in the form that Camel takes as it is. */
    public static String inUri(String value) {
        return value.chars().anyMatch(character -> "&+%#?".indexOf(character) >= 0) ? "RAW(" + value + ")" : value;
    }

    private Probe probe(Map<String, Object> all) {
        CamelContext camel = new DefaultCamelContext();
        camel.disableJMX();
        camel.start();
        try {
            return new Probe(camel.getEndpoint("singledp:" + address, all));
        } catch (Exception e) {
            throw new Failure(Failure.oneLine(e), e);
        } finally {
            camel.stop();
        }
    }
}
