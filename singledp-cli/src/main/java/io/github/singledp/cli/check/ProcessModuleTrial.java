// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Findings.Leaving;
import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the controller over in the process module, ends that by an unlock and then by the watchdog, and makes sure that
 * all is as before. A cancellation shortens the test, but never the cleaning up.
 */
final class ProcessModuleTrial {
    /** Long enough for slow firmware to have shown every state. */
    private static final Duration WATCHING = Duration.ofSeconds(1);

    private static final Duration WATCHDOG = Duration.ofSeconds(2);

    /** Long enough for the watchdog to expire, and for slow firmware to act on that. */
    private static final Duration SILENCE = WATCHDOG.plusSeconds(1);

    private final Site site;
    private final RunningState before;
    private final List<String> notes = new ArrayList<>();
    private Findings findings = Findings.NONE;
    private Leaving onWatchdog = Leaving.UNKNOWN;
    private boolean startDisturbs;
    private boolean held;
    private boolean warned;

    /** What the test itself has changed, or may have, and must put back. */
    private Probe.@Nullable State owed;

    ProcessModuleTrial(Site site, RunningState before) {
        this.site = site;
        this.before = before;
    }

    Outcome run() {
        site.tell("Starting the process module, and ending it by an unlock.");
        boolean busy = !endByUnlock();
        if (busy) {
            return new Outcome(findings, onWatchdog, false, true, null, notes);
        }
        if (findings.leaving() == Leaving.KEEPS_STATE && !startDisturbs && !held && !site.isCancelled()) {
            site.tell("Starting the process module again, and letting the watchdog end it.");
            endByWatchdog();
        }
        site.tell("Making sure that all is as it was.");
        boolean asFound = isAsFound();
        if (held) {
            notes.add("Only the process module could put the state back, so the station stays held.");
        }
        return new Outcome(findings, onWatchdog, startDisturbs, held, asFound, notes);
    }

    /** Returns false if the station had better stay in data exchange. */
    private boolean endByUnlock() {
        Connection connection = site.connect(processModule(Duration.ZERO));
        try (connection) {
            Probe.State seen = observe(connection);
            if (seen != null && isBusy(connection)) {
                connection.bench.abandon();
                notes.add("A tuning, cool-down or evacuation is under way, which leaving data exchange might abort."
                        + " So the station stays held. When that has ended, run 'singledp release', and check again.");
                findings = connection.run.findings();
                return false;
            }
            if (seen != null && seen.isLocal()) {
                notes.add("In local mode the controller ignores its outputs. Switch it to remote, and check again.");
            } else if (seen != null) {
                owed = seen.withSwitchesOf(before.zones());
            }
        } catch (Failure e) {
            notes.add("The process module does not work: " + e.getMessage() + ".");
        }
        findings = connection.run.findings();
        startDisturbs = owed != null || findings.readInputs() == Findings.ReadInputs.DISTURBED;
        noteEndOf(connection, owed == null);
        return true;
    }

    private void endByWatchdog() {
        Connection connection = site.connect(processModule(WATCHDOG));
        try (connection) {
            Probe.State seen = observe(connection);
            if (seen != null && seen.canBePutBack() && !site.isCancelled()) {
                owed = seen;
                connection.bench.abandon();
            } else if (!site.isCancelled()) {
                notes.add(
                        "The watchdog was not tested, because an alarm, a second setpoint or local mode would keep the state from being put back.");
            }
        } catch (Failure e) {
            notes.add("The watchdog was not tested: " + e.getMessage() + ".");
        }
        noteEndOf(connection, true);
        if (owed != null) {
            site.ticker().sleepUntil(site.ticker().nanos() + SILENCE.toNanos());
        }
    }

    private Probe.@Nullable State observe(Connection connection) {
        connection.awaitOnline(site::isCancelled);
        connection.bench.runUntil(() -> false, WATCHING);
        return connection.run.atStake();
    }

    private void noteEndOf(Connection connection, boolean warningsStand) {
        held |= !connection.run.device().wantsRelease();
        warned |= warningsStand && connection.run.wasLeftChanged();
    }

    private Probe processModule(Duration watchdog) {
        return site.target().processModule(before.zones().size(), watchdog);
    }

    private static boolean isBusy(Connection connection) {
        return requireNonNull(connection.run.image()).zones().stream()
                .flatMap(zone -> Stream.of(zone.autotuning(), zone.coolDown(), zone.evacuating()))
                .anyMatch(Boolean.TRUE::equals);
    }

    private boolean isAsFound() {
        List<String> changes = new ArrayList<>();
        try {
            changes.addAll(before.changesIn(putBackAndRead()));
        } catch (Failure e) {
            changes.add("it could not be read again (" + e.getMessage() + ")");
        }
        if (changes.isEmpty() && warned) {
            changes.add("a warning on standard error says what may have changed");
        }
        changes.forEach(change -> notes.add("Look at the controller: " + change + "."));
        return changes.isEmpty();
    }

    private RunningState putBackAndRead() {
        // After its watchdog a chip may search for the baud rate, and a lost connection would end the put-back.
        if (owed != null && !held && site.meet(() -> false).isHeld()) {
            notes.add("The watchdog did not end data exchange, so it was ended by an unlock.");
            owed = null;
        }
        try (Connection connection =
                site.connect(held ? processModule(Duration.ZERO) : site.target().parameterModule())) {
            if (held) {
                connection.bench.abandon();
            } else if (owed != null) {
                connection.run.putBackFirst(owed);
            }
            RunningState after =
                    RunningState.readAfterTest(connection, site.target().model());
            onWatchdog = startDisturbs || owed == null
                    ? Leaving.UNKNOWN
                    : connection.run.findings().leaving();
            warned |= connection.run.wasLeftChanged();
            return after;
        }
    }
}
