// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Findings.Leaving;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the test of the process module has shown.
 *
 * @param findings those of ending it by an unlock
 * @param startDisturbs whether the mere start of the process module changed the controller
 * @param held whether the station had to stay in data exchange
 */
record Outcome(
        Findings findings,
        Leaving onWatchdog,
        boolean startDisturbs,
        boolean held,
        @Nullable Boolean leftAsFound,
        List<String> notes) {

    /** The options that a URI needs, and why. */
    record Advice(Map<String, Object> options, String reason) {}

    static Outcome notRun(boolean held, String why) {
        return new Outcome(Findings.NONE, Leaving.UNKNOWN, false, held, null, List.of(why));
    }

    /** False if either way of leaving data exchange changed the controller, and true if neither did. */
    @Nullable
    Boolean keepsStateOnLeave() {
        return findings.leaving() == Leaving.CLEARS_STATE ? Boolean.FALSE : keepsStateOnWatchdog();
    }

    /** A change that nobody can account for leaves it open. */
    @Nullable
    Boolean keepsStateOnWatchdog() {
        if (onWatchdog == Leaving.CLEARS_STATE) {
            return false;
        }
        return (onWatchdog == Leaving.KEEPS_STATE && Boolean.TRUE.equals(leftAsFound)) ? Boolean.TRUE : null;
    }

    Advice advice() {
        Map<String, Object> parameterModule = Map.of("module", "parameter");
        Map<String, Object> hold = Map.of("onStop", "hold");
        if (startDisturbs) {
            return new Advice(
                    parameterModule,
                    "This firmware changes its setpoints or switches whenever a process module starts. Only module=parameter avoids that.");
        }
        if (Boolean.FALSE.equals(keepsStateOnLeave())) {
            String when = onWatchdog == Leaving.CLEARS_STATE
                    ? "its watchdog expires, as after a kill or a cut cable"
                    : "it leaves data exchange";
            return new Advice(
                    hold,
                    "This firmware clears its setpoints or switches when " + when
                            + ". With onStop=hold it stays in data exchange through stops and restarts. If you need no alarms, module=parameter is safe too.");
        }
        if (held) {
            return new Advice(hold, "With onStop=hold, a route takes the station up where it is.");
        }
        if (Boolean.TRUE.equals(keepsStateOnLeave())) {
            return new Advice(
                    Map.of(),
                    "The controller keeps its state when it leaves data exchange, also by its watchdog, so the default options are safe.");
        }
        if (findings.leaving() == Leaving.KEEPS_STATE && Boolean.TRUE.equals(leftAsFound)) {
            return new Advice(
                    hold,
                    "It is not known what the controller does after a kill or a cut cable. Until then, onStop=hold is safe.");
        }
        return new Advice(
                parameterModule,
                "It is not known that the controller keeps its state when it leaves data exchange. That takes --yes, remote mode and a setpoint other than zero. Until then, module=parameter is safe.");
    }
}
