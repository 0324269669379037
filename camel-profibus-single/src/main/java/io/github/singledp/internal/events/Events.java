// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.events;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerEvent.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Makes the events of one controller. */
public record Events(int address, String model) {
    public ControllerEvent of(Kind kind, Instant time, @Nullable String reason) {
        return new ControllerEvent(
                time, address, model, null, kind, null, reason, null, null, null, null, null, null, null, null, null);
    }

    ControllerEvent alarm(Instant time, int zone, String alarm, boolean found) {
        return new ControllerEvent(
                time,
                address,
                model,
                null,
                Kind.ALARM,
                zone,
                null,
                alarm,
                found ? true : null,
                null,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    ControllerEvent alarmEnded(Instant time, int zone, String alarm, @Nullable BigDecimal seconds) {
        return new ControllerEvent(
                time,
                address,
                model,
                null,
                Kind.ALARM_ENDED,
                zone,
                null,
                alarm,
                null,
                seconds,
                null,
                null,
                null,
                null,
                null,
                null);
    }

    ControllerEvent changed(
            Instant time, int zone, String field, @Nullable Object from, @Nullable Object to, @Nullable String by) {
        return new ControllerEvent(
                time,
                address,
                model,
                null,
                Kind.CHANGED,
                zone,
                null,
                null,
                null,
                null,
                field,
                from,
                to,
                null,
                by,
                null);
    }

    public ControllerEvent failed(Instant time, CommandResult result, @Nullable Object asked, @Nullable String by) {
        return new ControllerEvent(
                time,
                address,
                model,
                null,
                Kind.COMMAND_FAILED,
                result.zone(),
                String.valueOf(result.reason()),
                null,
                null,
                null,
                result.parameter(),
                null,
                asked,
                result.action(),
                by,
                result.message());
    }
}
