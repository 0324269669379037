// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds out how one controller behaves on the bus, and which URI is safe for it. For one run. */
public final class Check {
    private record Device(
            @Nullable Object type,
            @Nullable Object firmware,
            @Nullable Integer zones) {}

    private final Site site;
    private final Target target;
    private final Probe probe;
    private final KeptOpen port;
    private final Tap tap;
    private final @Nullable Integer statedZones;
    private final String version;

    public Check(Site site, String version) {
        this.target = site.target();
        this.probe = target.parameterModule();
        this.statedZones = target.statedZones();
        this.port = new KeptOpen(site.port());
        this.tap = new Tap(port, probe.bus(), site.ticker());
        this.site = site.through(tap);
        this.version = version;
    }

    public Report run(boolean withProcessModule) {
        try (port) {
            return test(withProcessModule);
        }
    }

    private Report test(boolean withProcessModule) {
        site.tell("Looking for the station.");
        FirstLook look = site.meet(site::isCancelled);
        if (look.isHeld() && !target.mayEndHold()) {
            String why =
                    "The station is held in data exchange, as a route with onStop=hold leaves it. Any test would end that, so none was run. To check it, first run 'singledp release'.";
            return report(look.identNumber, new Device(null, null, null), Outcome.notRun(true, why));
        }
        site.tell("Reading its state.");
        RunningState state;
        Device device;
        Connection connection = site.connect(probe);
        try (connection) {
            Object type = valueOf(connection, "deviceType");
            Object firmware = valueOf(connection, "softwareVersion");
            state = withProcessModule
                    ? RunningState.readBeforeTest(connection, target.model())
                    : RunningState.readSetpoints(connection, target.model());
            device = new Device(type, firmware, state.zones().size());
        }
        if (connection.run.wasLeftChanged()) {
            throw new Failure(
                    "ending the hold has changed the controller; read the warning above, and look at its display");
        }
        return report(look.identNumber, device, testProcessModule(withProcessModule, state));
    }

    /** Null if the model or its firmware lacks the parameter. */
    private static @Nullable Object valueOf(Connection connection, String name) {
        CommandResult result = connection.send(Command.read(name).inZone(1));
        return result.ok() ? result.value() : null;
    }

    private Outcome testProcessModule(boolean allowed, RunningState state) {
        if (!allowed || site.isCancelled()) {
            return Outcome.notRun(
                    false,
                    "Nothing was changed. To test the process module too, add --yes at a time when the machine may"
                            + " lose its setpoint for a few seconds.");
        }
        String atRisk = state.atRisk();
        return atRisk == null
                ? new ProcessModuleTrial(site, state).run()
                : Outcome.notRun(
                        false, "The process module was not tested, because " + atRisk + ". Check again later.");
    }

    private Report report(int ident, Device device, Outcome outcome) {
        Findings findings = outcome.findings();
        Tap.SetUp parameter = tap.parameterSetUp();
        Tap.SetUp process = tap.processSetUp();
        List<String> notes = new ArrayList<>(outcome.notes());
        Map<String, Object> advice = new LinkedHashMap<>();
        if (device.zones() != null && statedZones != null && statedZones > device.zones()) {
            notes.add("The controller has " + device.zones() + " zone(s), not " + statedZones + ".");
            advice.put("zones", device.zones());
        } else if (statedZones == null && target.model().mostZones() > 1) {
            advice.put("zones", device.zones() != null ? device.zones() : "N");
        }
        advice.putAll(outcome.advice().options());
        notes.add(outcome.advice().reason());
        return new Report(
                version,
                "%s %s, Java %s"
                        .formatted(System.getProperty("os.name"), System.getProperty("os.arch"), Runtime.version()),
                target.address(),
                target.model().name(),
                probe.bus().baudRate().bitsPerSecond(),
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
                outcome.keepsStateOnLeave(),
                outcome.keepsStateOnWatchdog(),
                outcome.leftAsFound(),
                outcome.held(),
                notes,
                target.uri(advice));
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
