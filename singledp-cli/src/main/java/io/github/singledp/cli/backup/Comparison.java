// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.backup;

import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Parameter.Kind;
import java.math.BigDecimal;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One value in the controller and in a backup.
 *
 * @param current null if the controller lacks the parameter
 */
public record Comparison(ZoneParameter target, @Nullable BigDecimal current, BigDecimal wanted) {
    /** Codes break ties, not the order of the file, which an editor may have changed. */
    static final Comparator<Comparison> WRITING_ORDER = Comparator.comparingInt((Comparison each) ->
                    Selection.STAGES.indexOf(each.parameter().kind()))
            .thenComparing(Comparison::goesLate)
            .thenComparing(each -> !each.parameter().deviceWide())
            .thenComparingInt(each -> each.target().zone())
            .thenComparingInt(each -> each.parameter().code());

    public boolean differs() {
        return !shows(wanted);
    }

    boolean shows(@Nullable BigDecimal value) {
        return current != null && value != null && current.compareTo(value) == 0;
    }

    /**
     * Limits are widened first, so that the lower never passes the upper. Modes are ended first, so that a zone that is
     * to leave manual mode never gets the backup's manual output.
     */
    private boolean goesLate() {
        int change = current == null ? 0 : wanted.compareTo(current);
        if (parameter().kind() == Kind.LIMIT) {
            return parameter().name().equals(Parameter.HIGHEST_SETPOINT) ? change < 0 : change > 0;
        }
        return parameter().kind() == Kind.MODE && change >= 0;
    }

    private Parameter parameter() {
        return target.parameter();
    }
}
