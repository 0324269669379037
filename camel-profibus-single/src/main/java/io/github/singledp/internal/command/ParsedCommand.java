// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Action;
import io.github.singledp.CommandResult;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A command whose form and names are right.
 *
 * @param subject the parameter's name, or the action's
 * @param isFurtherZone whether it follows another zone of one command for all zones, and is tried whatever became of that
 */
public record ParsedCommand(
        @Nullable Object id,
        String subject,
        @Nullable Action action,
        int zone,
        @Nullable Instant expires,
        Operation operation,
        boolean isFurtherZone) {
    public boolean isRead() {
        return operation instanceof Operation.Read;
    }

    public CommandResult confirmed(@Nullable Object value) {
        return action != null
                ? new CommandResult(true, id, null, action, zone, null, null, null)
                : new CommandResult(true, id, subject, null, zone, value, null, null);
    }

    public CommandResult failed(Refusal refusal) {
        return new CommandResult(
                false, id, action == null ? subject : null, action, zone, null, refusal.reason(), refusal.getMessage());
    }

    /** For the audit log, such as {@code write xpHeating=5.0 persist zone 2 id 'a7'}. */
    public String describe() {
        Operation asked = operation instanceof Operation.Forbidden forbidden ? forbidden.operation() : operation;
        String value = "";
        if (asked instanceof Operation.Write write) {
            value = "=" + write.value() + (write.persist() ? " persist" : "");
        } else if (asked instanceof Operation.SetSwitch set && action == null) {
            value = "=" + set.active() + (set.persist() ? " persist" : "");
        } else if (asked instanceof Operation.SetExternalTemperature external) {
            value = "=" + external.value();
        }
        return (action == null ? "write " : "action ") + subject + value + " zone " + zone
                + (id == null ? "" : " id " + Refusal.quote(id));
    }
}
