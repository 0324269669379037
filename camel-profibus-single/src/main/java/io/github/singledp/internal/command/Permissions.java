// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one producer may write.
 *
 * @param allowed the names of the only parameters, switches and actions that it may write; null for all
 */
public record Permissions(
        boolean readOnly, SetpointRange range, @Nullable Set<String> allowed) {
    public static final Permissions ALL = new Permissions(false, SetpointRange.ANY, null);

    Operation apply(String subject, Operation operation) {
        try {
            return operation instanceof Operation.Read ? operation : permit(subject, operation);
        } catch (Refusal refusal) {
            return new Operation.Forbidden(operation, refusal.reason(), refusal.getMessage());
        }
    }

    private Operation permit(String subject, Operation operation) {
        if (readOnly) {
            throw new Refusal(
                    Reason.READ_ONLY,
                    "this endpoint does not write, since it is readOnly or listenOnly, or the user has no right to");
        }
        if (allowed != null && !allowed.contains(subject)) {
            throw new Refusal(
                    Reason.READ_ONLY,
                    "%s is not in this endpoint's or user's allow=%s; add it there"
                            .formatted(subject, String.join(",", allowed)));
        }
        if (operation instanceof Operation.Write write) {
            requireInRange(write.parameter(), write.value());
        }
        return operation instanceof Operation.SetSwitch set && set.which() == Switch.SECOND_SETPOINT
                ? new Operation.SetSwitch(set.which(), set.active(), set.persist(), range)
                : operation;
    }

    /** A limit may push the setpoint ahead of it. */
    private void requireInRange(Parameter parameter, BigDecimal value) {
        if (parameter.kind() == Parameter.Kind.SETPOINT) {
            range.require(parameter.name(), value);
        } else if (parameter.name().equals(Parameter.LOWEST_SETPOINT)) {
            range.requireAtMost(parameter.name(), value);
        } else if (parameter.name().equals(Parameter.HIGHEST_SETPOINT)) {
            range.requireAtLeast(parameter.name(), value);
        }
    }
}
