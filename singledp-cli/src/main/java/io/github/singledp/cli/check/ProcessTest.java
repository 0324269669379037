package io.github.singledp.cli.check;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.wiring.ProfibusStation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes the controller over in the process module, leaves that again, and makes sure that all is as before. */
final class ProcessTest {
    /** Long enough for slow firmware to have shown every state. */
    private static final Duration WATCHING = Duration.ofSeconds(1);

    /** {@code held} means that the station had to stay in data exchange. */
    record Outcome(
            Findings findings, boolean held, @Nullable Boolean leftAsFound, List<String> notes) {
        static Outcome notRun(boolean held, String why) {
            return new Outcome(Findings.NONE, held, null, List.of(why));
        }
    }

    private final Target target;
    private final Port port;
    private final Ticker ticker;
    private final RunningState before;
    private final List<String> notes = new ArrayList<>();

    ProcessTest(Target target, Port port, Ticker ticker, RunningState before) {
        this.target = target;
        this.port = port;
        this.ticker = ticker;
        this.before = before;
    }

    /** A cancellation shortens the test, but never the cleaning up. */
    Outcome run(BooleanSupplier cancelled) {
        ProfibusStation station = target.processModule(before.zones().size(), Duration.ZERO);
        Connection connection = new Connection(port, ticker, station);
        try (connection) {
            connection.awaitOnline(cancelled);
            connection.bench.runUntil(() -> false, WATCHING);
            ProcessImage image = connection.controller.publisher().newest();
            if (image != null && isBusy(image)) {
                connection.bench.abandon();
                notes.add("A tuning, cool-down or evacuation is under way, which leaving data exchange might abort."
                        + " So the station stays in data exchange. When that has ended, release it with any read,"
                        + " and check again.");
                return new Outcome(connection.controller.findings(), true, null, notes);
            }
            if (image != null && image.zones().stream().anyMatch(zone -> Boolean.FALSE.equals(zone.remote()))) {
                notes.add("In local mode the controller ignores its outputs. Switch it to remote, and check again.");
            }
        } catch (Failure e) {
            notes.add("The process module does not work: " + e.getMessage() + ".");
        }
        Findings findings = connection.controller.findings();
        boolean held = !connection.controller.wantsRelease();
        if (held) {
            notes.add("Only the process module could put the state back, so the station stays in data exchange.");
        }
        return new Outcome(findings, held, isAsFound(held ? station : target.parameterModule(), held), notes);
    }

    private static boolean isBusy(ProcessImage image) {
        return image.zones().stream()
                .flatMap(zone -> Stream.of(zone.autotuning(), zone.coolDown(), zone.evacuating()))
                .anyMatch(Boolean.TRUE::equals);
    }

    private boolean isAsFound(ProfibusStation station, boolean held) {
        List<String> changes = new ArrayList<>();
        try (Connection connection = new Connection(port, ticker, station)) {
            if (held) {
                connection.bench.abandon();
            }
            changes.addAll(before.changesIn(RunningState.readAfterTest(connection, target.model())));

        } catch (Failure e) {
            changes.add("it could not be read again (" + e.getMessage() + ")");
        }
        changes.forEach(change -> notes.add("Look at the controller: " + change + "."));
        return changes.isEmpty();
    }
}
