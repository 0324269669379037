// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonGetter;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One thing that has happened at a controller. It states only what was seen; what does not apply or is unknown is null,
 * and left out of JSON.
 *
 * @param time when it was seen
 * @param name the label from the option {@code name}
 * @param reason for {@code offline} the cause in plain words, and for {@code command-failed} the result's reason
 * @param found true if the alarm was there already when the controller came online
 * @param seconds how long the alarm lasted, if it was seen from beginning to end
 * @param field a setpoint or switch of the image, or a written parameter
 * @param from the last value that was known: a {@code BigDecimal}, or a {@code Boolean} for a switch
 * @param to the new value; for {@code command-failed}, the one that was asked for
 * @param by the sender of the command
 * @param message the cause and the cure of a failed command
 */
@JsonPropertyOrder({"time", "address", "model", "name", "event"})
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
public record ControllerEvent(
        @JsonDeserialize(using = IsoTime.Parser.class) Instant time,
        int address,
        String model,
        @Nullable String name,
        Kind event,
        @Nullable Integer zone,
        @Nullable String reason,
        @Nullable String alarm,
        @Nullable Boolean found,
        @Nullable BigDecimal seconds,
        @Nullable String field,
        @Nullable Object from,
        @Nullable Object to,
        @Nullable Action action,
        @Nullable String by,
        @Nullable String message) {

    /** The alarm that stands for any bit to which the manual gives no meaning. */
    public static final String UNDEFINED_ALARM = "undefined";

    /** What has happened. */
    public enum Kind {
        STARTED,
        STOPPED,
        ONLINE,
        OFFLINE,
        ALARM,
        ALARM_ENDED,
        CHANGED,
        COMMAND_FAILED;

        /** The name in JSON and headers, such as {@code alarm-ended}. */
        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public ControllerEvent withName(@Nullable String label) {
        return new ControllerEvent(
                time, address, model, label, event, zone, reason, alarm, found, seconds, field, from, to, action, by,
                message);
    }

    /** Not a serializer, since Jackson 3 would overlook one of Jackson 2. */
    @JsonGetter("time")
    String timeAsText() {
        return IsoTime.format(time);
    }
}
