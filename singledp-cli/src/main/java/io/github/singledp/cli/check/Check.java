package io.github.singledp.cli.check;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.cli.check.ProcessTest.Outcome;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.wiring.ProfibusStation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Finds out how one controller behaves on the bus, and which URI is safe for it. For one run. */
public final class Check {
    /** For a station that answers, to try every spelling of its configuration. */
    private static final Duration SETTING_UP = Duration.ofSeconds(20);

    private record Device(
            @Nullable Object type,
            @Nullable Object firmware,
            @Nullable Integer zones) {}

    private final Target target;
    private final ProfibusStation station;
    private final @Nullable Integer statedZones;
    private final Ticker ticker;
    private final KeptOpen port;
    private final Tap tap;
    private final String version;
    private final BooleanSupplier cancelled;

    /** {@code cancelled} is asked in place of an interrupt, which would close the port before all is put back. */
    public Check(Target target, Port port, Ticker ticker, String version, BooleanSupplier cancelled) {
        this.target = target;
        this.station = target.parameterModule();
        this.statedZones = target.statedZones();
        this.ticker = ticker;
        this.port = new KeptOpen(port);
        this.tap = new Tap(this.port, station.wiring().bus(), ticker);
        this.version = version;
        this.cancelled = cancelled;
    }

    /** {@code patience} is for a station that does not answer yet. */
    public Report run(boolean withProcessModule, Duration patience) {
        try (port) {
            return test(withProcessModule, patience);
        }
    }

    private Report test(boolean withProcessModule, Duration patience) {
        FirstLook look = new FirstLook();
        int ident = meet(look, patience);
        if (look.isHeld()) {
            String why = "The station is still in data exchange, as a route with onStop=hold leaves it. Any test would"
                    + " end that, so none was run. To check it, first release it with any read.";
            return report(ident, new Device(null, null, null), Outcome.notRun(true, why));
        }
        RunningState state;
        Device device;
        try (Connection connection = new Connection(tap, ticker, station)) {
            Object type = valueOf(connection, "deviceType");
            Object firmware = valueOf(connection, "softwareVersion");
            state = withProcessModule
                    ? RunningState.readBeforeTest(connection, target.model())
                    : RunningState.readSetpoints(connection, target.model());
            device = new Device(type, firmware, state.zones().size());
        }
        return report(ident, device, testProcessModule(withProcessModule, state));
    }

    /** Returns the ident number. */
    private int meet(FirstLook look, Duration patience) {
        try (Bench bench = new Bench(tap, ticker, station, look)) {
            BooleanSupplier ended = () -> look.isOver() || isHopeless(look.fault()) || cancelled.getAsBoolean();
            bench.runUntil(() -> ended.getAsBoolean() || look.fault() != null, SETTING_UP);
            if (!bench.runUntil(ended, patience) && bench.statistics().diagnosis() != null) {
                bench.runUntil(ended, SETTING_UP);
            }
            if (!look.isOver()) {
                Fault fault = look.fault();
                throw new Failure(fault == null ? "stopped before the station was ready" : fault.message());
            }
            return requireNonNull(bench.statistics().diagnosis()).identNumber();
        }
    }

    private static boolean isHopeless(@Nullable Fault fault) {
        return fault != null
                && switch (fault.kind()) {
                    case PORT, OTHER_MASTER, LOCKED, WRONG_IDENT -> true;
                    default -> false;
                };
    }

    /** Null if the model or its firmware lacks the parameter. */
    private static @Nullable Object valueOf(Connection connection, String name) {
        CommandResult result = connection.send(Command.read(name).inZone(1));
        return result.ok() ? result.value() : null;
    }

    private Outcome testProcessModule(boolean allowed, RunningState state) {
        if (!allowed || cancelled.getAsBoolean()) {
            return Outcome.notRun(
                    false,
                    "Nothing was changed. To test the process module too, add --yes at a time when the machine may"
                            + " lose its setpoint for a few seconds.");
        }
        String atRisk = state.atRisk();
        return atRisk == null
                ? new ProcessTest(target, tap, ticker, state).run(cancelled)
                : Outcome.notRun(
                        false, "The process module was not tested, because " + atRisk + ". Check again later.");
    }

    private Report report(int ident, Device device, Outcome outcome) {
        Findings findings = outcome.findings();
        Boolean keepsState = findings.leaving() == Findings.Leaving.UNKNOWN
                ? null
                : Boolean.valueOf(findings.leaving() == Findings.Leaving.KEEPS_STATE);
        Tap.SetUp parameter = tap.parameterSetUp();
        Tap.SetUp process = tap.processSetUp();
        List<String> notes = new ArrayList<>(outcome.notes());
        Map<String, Object> advice = new LinkedHashMap<>();
        if (device.zones() != null && statedZones != null && statedZones > device.zones()) {
            notes.add("The controller has " + device.zones() + " zone(s), not " + statedZones + ".");
            advice.put("zones", device.zones());
        } else if (statedZones == null && target.model().isMultizone()) {
            advice.put("zones", device.zones() != null ? device.zones() : "N");
        }
        notes.add(advise(keepsState, outcome, advice));
        return new Report(
                version,
                "%s %s, Java %s"
                        .formatted(System.getProperty("os.name"), System.getProperty("os.arch"), Runtime.version()),
                target.address(),
                target.model().name(),
                station.wiring().bus().baudRate().bitsPerSecond(),
                ident,
                device.type(),
                device.firmware(),
                device.zones(),
                parameter == null ? null : parameter.userPrmData().toString(),
                parameter == null ? null : parameter.config().toString(),
                process == null ? null : process.config().toString(),
                tap.servesReadInputs(),
                staleInputs(findings),
                tap.channelLagCycles(),
                tap.channelLagMillis(),
                tap.latencyMillis(),
                keepsState,
                outcome.leftAsFound(),
                outcome.held(),
                notes,
                target.uri(advice));
    }

    /** Adds the options that the URI needs, and returns why. */
    private static String advise(@Nullable Boolean keepsState, Outcome outcome, Map<String, Object> options) {
        if (outcome.findings().readInputs() == Findings.ReadInputs.DISTURBED) {
            options.put("module", "parameter");
            return "This firmware clears its setpoints and switches for a moment whenever a process module starts."
                    + " Only module=parameter avoids that.";
        }
        if (Boolean.FALSE.equals(keepsState)) {
            options.put("onStop", "hold");
            return "This firmware clears its setpoints and switches when it leaves data exchange. With onStop=hold it"
                    + " stays there through stops and restarts. If you need no alarms, module=parameter is safe too.";
        }
        if (outcome.held()) {
            options.put("onStop", "hold");
            return "With onStop=hold, a route takes the station up where it is.";
        }
        if (keepsState == null || Boolean.FALSE.equals(outcome.leftAsFound())) {
            options.put("module", "parameter");
            return "It is not known that the controller keeps its state when it leaves data exchange. That takes"
                    + " --yes, remote mode and a setpoint other than zero. Until then, module=parameter is safe.";
        }
        return "The controller keeps its state when it leaves data exchange, so the default options are safe.";
    }

    /** A station that serves Rd_Inp, but calls its inputs invalid until outputs come, counts as stale. */
    private @Nullable Boolean staleInputs(Findings findings) {
        return switch (findings.readInputs()) {
            case UNKNOWN, DISTURBED -> null;
            case FRESH -> false;
            case STALE -> true;
            case REFUSED -> Boolean.TRUE.equals(tap.servesReadInputs()) ? Boolean.TRUE : null;
        };
    }
}
