// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A typed body for the producer, equal in every way to its JSON form.
 *
 * <pre>Command.write("xpHeating", 5.0).inZone(2).persisted().withId("a7")</pre>
 */
public final class Command {
    private final Map<String, @Nullable Object> fields;

    private Command(Map<String, @Nullable Object> fields) {
        this.fields = Collections.unmodifiableMap(fields);
    }

    /** Reads a parameter, given by name or by a code such as {@code 0x40}. */
    public static Command read(String parameter) {
        return of("read", parameter);
    }

    /** Writes a number. Null is for {@code externalTemperature} alone, and gives control back to the sensor. */
    public static Command write(String parameter, @Nullable Number value) {
        return of("write", parameter).with("value", value);
    }

    /** Writes a switch such as {@code on}. */
    public static Command write(String parameter, boolean value) {
        return of("write", parameter).with("value", value);
    }

    public static Command action(Action action) {
        return of("action", action.toString());
    }

    public Command inZone(int zone) {
        return with("zone", zone);
    }

    /** One command for each zone, with a list of results. Each zone is tried, whatever became of the others. */
    public Command inAllZones() {
        return with("zone", "all");
    }

    /** Makes a write survive a power cycle, at the cost of one of the EEPROM's write cycles. */
    public Command persisted() {
        return with("persist", true);
    }

    /** The result repeats the id. */
    public Command withId(String id) {
        return with("id", id);
    }

    /** From this time on the command is no longer started. */
    public Command expiringAt(Instant time) {
        return with("expires", time.toString());
    }

    /** The keys and values of the JSON form. */
    @JsonValue
    @JsonInclude(content = JsonInclude.Include.ALWAYS)
    public Map<String, @Nullable Object> toMap() {
        return fields;
    }

    private static Command of(String verb, String name) {
        return new Command(Map.of()).with(verb, name);
    }

    private Command with(String key, @Nullable Object value) {
        Map<String, @Nullable Object> extended = new LinkedHashMap<>(fields);
        extended.put(key, value);
        return new Command(extended);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Command that && fields.equals(that.fields);
    }

    @Override
    public int hashCode() {
        return fields.hashCode();
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
