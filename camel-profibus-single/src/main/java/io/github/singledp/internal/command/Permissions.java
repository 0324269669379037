package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What one producer may write. */
public record Permissions(
        boolean readOnly,
        @Nullable BigDecimal minSetpoint,
        @Nullable BigDecimal maxSetpoint) {
    public static final Permissions ALL = new Permissions(false, null, null);

    Operation apply(Operation operation) {
        if (readOnly && !(operation instanceof Operation.Read)) {
            return new Operation.Forbidden(
                    operation, Reason.READ_ONLY, "this endpoint does not write, since it is readOnly or listenOnly");
        }
        if (operation instanceof Operation.Write write && write.parameter().kind() == Parameter.Kind.SETPOINT) {
            if (minSetpoint != null && write.value().compareTo(minSetpoint) < 0) {
                return new Operation.Forbidden(
                        operation,
                        Reason.OUT_OF_RANGE,
                        write.value() + " is below this endpoint's minSetpoint=" + minSetpoint);
            }
            if (maxSetpoint != null && write.value().compareTo(maxSetpoint) > 0) {
                return new Operation.Forbidden(
                        operation,
                        Reason.OUT_OF_RANGE,
                        write.value() + " is above this endpoint's maxSetpoint=" + maxSetpoint);
            }
        }
        return operation;
    }
}
