package io.github.singledp.verification;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Zone;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Watches one controller of the fault simulation, and reports every breach of an invariant. */
final class Referee {
    /** How long a command of unknown outcome may still take effect: a request can wait in the channel across a loss. */
    private static final int DOUBTFUL_COMMANDS = 8;

    private static final long TUNING_NANOS = 20_000_000_000L;
    private static final long TAKEOVER_NANOS = 10_000_000_000L;

    private static final class Case {
        final Intent intent;
        final Set<Change> unused;
        final int disturbancesBefore;
        int results;

        Case(Intent intent, int disturbancesBefore) {
            this.intent = intent;
            this.unused = new HashSet<>(intent.allowed());
            this.disturbancesBefore = disturbancesBefore;
        }

        boolean causedChanges() {
            return unused.size() < intent.allowed().size();
        }
    }

    final Unit unit;
    long confirmed;
    long refused;
    long unknown;
    long tuningRaces;

    private final Consumer<String> breaches;
    private final Deque<Case> open = new ArrayDeque<>();
    private final Deque<Case> doubtful = new ArrayDeque<>();
    private final Ticker ticker;
    private final Map<Integer, Long> tuningEnds = new HashMap<>();
    private final Set<Integer> racedZones = new HashSet<>();
    private int disturbances;
    private Instant disturbedAt = VirtualPlant.START;

    Referee(Unit unit, Ticker ticker, Consumer<String> breaches) {
        this.ticker = ticker;
        this.unit = unit;
        this.breaches = breach ->
                breaches.accept("%s %s at %d: %s".formatted(unit.model.name(), unit.module, unit.address, breach));
        unit.device.observe(this::changed);
        unit.sink = (image, news) -> emitted(image);
    }

    /** The operator or a power cycle may undo a command between its effect and its result. */
    void disturbed() {
        disturbances++;
        disturbedAt = VirtualPlant.START.plusNanos(ticker.nanos());
    }

    void submit(Intent intent) {
        Case submitted = new Case(intent, disturbances);
        open.add(submitted);
        unit.controller.submit(new Batch(unit.commands(intent.json()), (command, result) -> judge(submitted, result)));
    }

    private void changed(Change change) {
        Case running = open.peek();
        boolean asked = doubtful.stream().anyMatch(each -> each.unused.remove(change))
                || (running != null && running.unused.remove(change));
        if (!asked && !isTuningRace(change)) {
            breaches.accept("changed unasked: " + change);
        }
        if (change instanceof Change.OfMode tuning && tuning.mode() == Mode.TUNING) {
            tuningEnds.put(tuning.zone(), tuning.active() ? ticker.nanos() + TUNING_NANOS : Long.MAX_VALUE);
        }
    }

    /**
     * The one race that the protocol leaves: a takeover must raise the bit of a tuning under way, so one that ran out
     * just before starts again, until the next reply shows that. It is counted, not excused in silence.
     */
    private boolean isTuningRace(Change change) {
        if (!(change instanceof Change.OfMode tuning) || tuning.mode() != Mode.TUNING) {
            return false;
        }
        if (!tuning.active()) {
            return racedZones.remove(tuning.zone());
        }
        long sinceEnd = ticker.nanos() - tuningEnds.getOrDefault(tuning.zone(), Long.MAX_VALUE);
        boolean raced = sinceEnd >= 0 && sinceEnd < TAKEOVER_NANOS;
        if (raced) {
            tuningRaces++;
            racedZones.add(tuning.zone());
        }
        return raced;
    }

    private void judge(Case judged, CommandResult result) {
        open.remove(judged);
        if (++judged.results > 1) {
            breaches.accept("a second result for " + judged.intent.json());
        } else if (result.ok()) {
            confirmed++;
            if (!judged.intent.fulfilled().test(result) && judged.disturbancesBefore == disturbances) {
                breaches.accept("ok, but not true of the device: " + judged.intent.json());
            }
        } else if (result.reason().changedNothing()) {
            refused++;
            if (judged.causedChanges()) {
                breaches.accept(result.reason() + ", but the device changed: " + judged.intent.json());
            }
        } else {
            unknown++;
            doubt(judged);
            if (result.message().contains("internal error")) {
                breaches.accept(result.message());
            }
        }
    }

    private void doubt(Case unsure) {
        doubtful.addFirst(unsure);
        if (doubtful.size() > DOUBTFUL_COMMANDS) {
            doubtful.removeLast();
        }
    }

    /** The process died, so its commands get no results. */
    void killed() {
        if (!open.isEmpty()) {
            doubt(open.peek());
        }
        open.clear();
    }

    private void emitted(ProcessImage image) {
        for (Zone zone : image.zones()) {
            if (image.address() != unit.address
                    || zone.temperature() == null
                    || zone.temperature().doubleValue() != unit.temperature(zone.zone())) {
                breaches.accept("a value that the controller did not send: " + image);
            }
        }
        if (image.reason() != null && image.reason().contains("internal error")) {
            breaches.accept(image.reason());
        }
    }

    /** Whether the newest image shows what the operator sees. */
    boolean isFollowed() {
        ProcessImage image = unit.controller.publisher().newest();
        return image != null
                && image.quality() == Quality.GOOD
                && image.time().isAfter(disturbedAt)
                && image.zones().stream()
                        .allMatch(zone -> zone.setpoint().doubleValue()
                                        == unit.device.parameter(zone.zone(), Intent.SETPOINT)
                                && Objects.equals(zone.on(), unit.device.is(zone.zone(), Mode.ON))
                                && !Objects.equals(
                                        zone.secondSetpoint(), !unit.device.is(zone.zone(), Mode.SECOND_SETPOINT))
                                && !Objects.equals(zone.remote(), !unit.device.isRemote()));
    }

    void finish() {
        open.forEach(unanswered -> breaches.accept("no result for " + unanswered.intent.json()));
        if (!isFollowed()) {
            breaches.accept("did not heal: " + unit.controller.publisher().newest());
        }
    }
}
