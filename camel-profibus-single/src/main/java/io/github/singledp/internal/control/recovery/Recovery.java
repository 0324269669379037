package io.github.singledp.internal.control.recovery;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Runs in the parameter module after we have ended a process module. It finds out whether the firmware obeyed the zeros
 * that its bus chip left, and if so puts back what the controller had, in RAM.
 */
public final class Recovery {
    /** How users keep this from happening. */
    public static final String CURE =
            "this firmware obeys the zeros that its bus chip leaves, so use onStop=hold or module=parameter";

    private enum Evidence {
        CLEARED,
        KEPT,
        NONE
    }

    private final Context context;
    private final Model model;
    private final ParameterChannel channel;
    private final Baseline baseline;
    private final Readings readings;
    private final ReplyClock.Mark leftAt;

    public Recovery(Context context, ParameterChannel channel, Baseline baseline) {
        this.context = context;
        this.model = context.model();
        this.channel = channel;
        this.baseline = baseline;
        this.readings = new Readings(model);
        this.leftAt = context.clock().mark();
    }

    /** Whether every zone now reads as zeros would have left it, and at least one did not before. */
    public static boolean looksCleared(Baseline before, Readings readings) {
        Boolean clearedOn = before.clearedSwitches().contains(Switch.ON);
        return before.zones().stream().allMatch(zone -> clearedOn.equals(readings.state(zone.number(), Switch.ON)))
                && before.zones().stream().anyMatch(zone -> {
                    BigDecimal setpoint = readings.get(zone.number(), Parameter.SETPOINT);
                    return (setpoint != null && setpoint.signum() == 0 && !Objects.equals(zone.setpoint(), 0))
                            || zone.lasting().contains(Switch.ON) != clearedOn;
                });
    }

    /** Completes with whether the controller shows the all-zero state that it did not have before. */
    public CompletableFuture<Boolean> check() {
        ReplyClock clock = context.clock();
        CompletableFuture<Evidence> evidence =
                clock.until(() -> clock.hasSettledSinceLeaving(leftAt)).thenApply(settled -> Evidence.NONE);
        for (Baseline.Zone zone : baseline.zones()) {
            evidence = evidence.thenCompose(found -> found == Evidence.NONE ? examine(zone) : completedFuture(found));
        }
        return evidence.thenApply(found -> {
            if (found == Evidence.CLEARED) {
                context.memory().found(Findings.Leaving.CLEARS_STATE);
            } else if (found == Evidence.KEPT && baseline.zones().get(0).confirmed()) {
                context.memory().found(Findings.Leaving.KEEPS_STATE);
            }
            return found == Evidence.CLEARED;
        });
    }

    /** A setpoint of zero tells at once. But where zero is below the lower limit, only the switches are cleared. */
    private CompletableFuture<Evidence> examine(Baseline.Zone zone) {
        return read(zone, List.of(Parameter.SETPOINT)).thenCompose(read -> {
            BigDecimal setpoint = readings.get(zone.number(), Parameter.SETPOINT);
            if (setpoint == null) {
                return completedFuture(Evidence.NONE);
            }
            if (setpoint.signum() == 0) {
                return mayBeUnchanged(zone, setpoint) ? examineSwitches(zone) : confirmBySwitch(zone);
            }
            return read(zone, List.of(Parameter.LOWEST_SETPOINT)).thenCompose(limit -> {
                BigDecimal lowest = readings.get(zone.number(), Parameter.LOWEST_SETPOINT);
                boolean rejectsZero = lowest != null && lowest.signum() > 0;
                return rejectsZero && mayBeUnchanged(zone, setpoint)
                        ? examineSwitches(zone)
                        : completedFuture(Evidence.KEPT);
            });
        });
    }

    private boolean mayBeUnchanged(Baseline.Zone zone, BigDecimal setpoint) {
        return zone.setpoint() == null || Decimals.isNear(setpoint, before(zone, setpoint));
    }

    /** Unless we had just seen the zone, an operator may have set that zero. */
    private CompletableFuture<Evidence> confirmBySwitch(Baseline.Zone zone) {
        if (zone.confirmed()) {
            return completedFuture(Evidence.CLEARED);
        }
        return read(zone, List.of(Switch.ON.toString())).thenApply(read -> {
            Boolean cleared = baseline.clearedSwitches().contains(Switch.ON);
            return cleared.equals(readings.state(zone.number(), Switch.ON)) ? Evidence.CLEARED : Evidence.KEPT;
        });
    }

    private CompletableFuture<Evidence> examineSwitches(Baseline.Zone zone) {
        Set<Switch> cleared = baseline.clearedSwitches();
        // A unit on its way off may have got there by itself.
        boolean ending = zone.switches().stream().anyMatch(Switch::endsSwitchedOff);
        List<Switch> witnesses = model.switches().stream()
                .filter(which -> !which.isOneShot() && !(ending && which == Switch.ON))
                .filter(which -> zone.switches().contains(which) != cleared.contains(which))
                .toList();
        if (witnesses.isEmpty() || !zone.confirmed()) {
            return completedFuture(Evidence.NONE);
        }
        List<String> names = witnesses.contains(Switch.SECOND_SETPOINT)
                ? Readings.namesForSwitches(model)
                : witnesses.stream().map(Switch::toString).toList();
        return read(zone, names).thenApply(read -> {
            Evidence found = Evidence.NONE;
            for (Switch which : witnesses) {
                Boolean state = readings.state(zone.number(), which);
                if (state != null && state != cleared.contains(which)) {
                    return Evidence.KEPT;
                }
                found = state == null ? found : Evidence.CLEARED;
            }
            return found;
        });
    }

    private CompletableFuture<?> read(Baseline.Zone zone, List<String> names) {
        return readings.read(channel, Readings.inZone(model, zone.number(), names));
    }

    private BigDecimal before(Baseline.Zone zone, BigDecimal reading) {
        return BigDecimal.valueOf(
                requireNonNull(zone.setpoint()), Objects.requireNonNullElse(model.fixedDecimals(), reading.scale()));
    }

    /**
     * The zones that only a process image can put back, since a switch of theirs has no parameter. The channel leaves
     * them cold: a zone that was in standby must not heat to setpoint 1.
     */
    public List<Baseline.Zone> beyondChannel() {
        return baseline.zones().stream()
                .filter(zone -> zone.lasting().stream()
                        .anyMatch(which -> !context.settings().hasParameter(which.toString())))
                .toList();
    }

    /** About how long {@link #putBack} takes. */
    public long nanosToPutBack() {
        return context.clock().lastRoundTrip()
                * baseline.zones().stream()
                        .mapToLong(zone -> 2 + switchesToWrite(zone).size())
                        .sum();
    }

    /** Puts back all that the channel can, and warns. It always completes normally. */
    public CompletableFuture<?> putBack() {
        List<Baseline.Zone> skipped = beyondChannel();
        List<String> failures = new ArrayList<>();
        return Futures.inTurn(
                        baseline.zones().stream()
                                .filter(zone -> !skipped.contains(zone))
                                .toList(),
                        zone -> putBack(zone).exceptionally(failure -> {
                            failures.add("zone " + zone.number() + ", "
                                    + Refusal.behind(failure).getMessage());
                            return false;
                        }))
                .thenRun(() -> warn(
                        failures.isEmpty()
                                ? "its setpoints and switches are being put back, in RAM"
                                : "putting it back failed (" + failures.get(0) + "), so look at the controller"));
    }

    public void warn(String outcome) {
        context.warn("the controller cleared its state when we took it out of data exchange; " + outcome + "; " + CURE);
    }

    private List<Switch> switchesToWrite(Baseline.Zone zone) {
        return model.switches().stream()
                .filter(which -> zone.lasting().contains(which)
                        != baseline.clearedSwitches().contains(which))
                .sorted()
                .toList();
    }

    /** Heating comes last, once all else is as it was. */
    private CompletableFuture<Boolean> putBack(Baseline.Zone zone) {
        boolean heats = zone.lasting().contains(Switch.ON);
        List<Switch> switches = switchesToWrite(zone);
        List<Switch> last = heats && switches.contains(Switch.ON) ? List.of(Switch.ON) : List.of();
        return writeSwitches(
                        zone,
                        switches.stream().filter(which -> !last.contains(which)).toList())
                .thenCompose(written -> writeSetpoint(zone))
                .thenCompose(written -> writeSwitches(zone, last))
                .thenApply(written -> true);
    }

    private CompletableFuture<?> writeSwitches(Baseline.Zone zone, List<Switch> switches) {
        return Futures.inTurn(
                switches,
                which ->
                        write(zone, which.toString(), Decimals.of(zone.lasting().contains(which))));
    }

    private CompletableFuture<?> writeSetpoint(Baseline.Zone zone) {
        if (zone.setpoint() == null) {
            return completedFuture(true);
        }
        BigDecimal known = readings.get(zone.number(), Parameter.SETPOINT);
        CompletableFuture<BigDecimal> reading = known != null
                ? completedFuture(known)
                : channel.read(context.settings().target(zone.number(), Parameter.SETPOINT));
        return reading.thenCompose(current -> current.signum() != 0
                ? completedFuture(current)
                : write(zone, Parameter.SETPOINT, before(zone, current).setScale(current.scale(), RoundingMode.DOWN)));
    }

    private CompletableFuture<BigDecimal> write(Baseline.Zone zone, String name, BigDecimal value) {
        return channel.write(context.settings().target(zone.number(), name), value, false, () -> {});
    }
}
