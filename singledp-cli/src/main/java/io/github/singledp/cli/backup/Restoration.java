package io.github.singledp.cli.backup;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Parameter.Kind;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Brings a controller's settings to those of a backup, in an order that the controller accepts. */
public final class Restoration {
    /** States are left out: a restore never switches on or tunes. */
    private static final List<Kind> STAGES = List.of(Kind.UNIT, Kind.LIMIT, Kind.SETTING, Kind.SETPOINT);
    /** A value may be refused until a later one is in place, such as a limit that excludes the old setpoint. */
    private static final int MOST_PASSES = 3;

    /** {@code current} is null if the controller lacks the parameter. */
    public record Difference(ZoneParameter target, @Nullable BigDecimal current, BigDecimal wanted) {}

    private final Session session;
    private final Backup backup;
    private final Map<ZoneParameter, String> refusals = new HashMap<>();
    private int written;

    public Restoration(Session session, Backup backup) {
        this.session = session;
        this.backup = backup;
    }

    public List<Difference> differences() throws InterruptedException {
        return differences(STAGES);
    }

    private List<Difference> differences(List<Kind> kinds) throws InterruptedException {
        List<ZoneParameter> targets = backup.values().keySet().stream()
                .filter(target -> target.parameter().writable()
                        && kinds.contains(target.parameter().kind()))
                .toList();
        Map<ZoneParameter, BigDecimal> current = Backup.read(session, targets);
        return targets.stream()
                .map(target -> new Difference(
                        target,
                        current.get(target),
                        requireNonNull(backup.values().get(target))))
                .filter(difference ->
                        difference.current() == null || difference.current().compareTo(difference.wanted()) != 0)
                .sorted(Comparator.comparing((Difference difference) ->
                                STAGES.indexOf(difference.target().parameter().kind()))
                        .thenComparing(Restoration::narrowsLimits))
                .toList();
    }

    /** Limits are widened first, so that the lower never passes the upper. */
    private static boolean narrowsLimits(Difference difference) {
        Parameter parameter = difference.target().parameter();
        return parameter.kind() == Kind.LIMIT
                && difference.current() != null
                && (difference.wanted().compareTo(difference.current()) < 0)
                        == parameter.name().equals(Parameter.HIGHEST_SETPOINT);
    }

    /** Returns what still differs when read back. */
    public List<Difference> run(boolean persist) throws InterruptedException {
        List<Difference> left = List.of();
        int leftBefore = Integer.MAX_VALUE;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            for (Kind stage : STAGES) {
                // Read anew, since a unit or limit may have changed what follows.
                for (Difference difference : differences(List.of(stage))) {
                    write(difference, persist);
                }
            }
            left = differences();
            if (left.isEmpty() || left.size() >= leftBefore) {
                break;
            }
            leftBefore = left.size();
        }
        return left;
    }

    private void write(Difference difference, boolean persist) throws InterruptedException {
        ZoneParameter target = difference.target();
        if (difference.current() == null) {
            return;
        }
        Command write =
                Command.write(target.parameter().name(), difference.wanted()).inZone(target.zone());
        CommandResult result =
                session.send(List.of(persist ? write.persisted() : write)).get(0);
        Reason reason = result.reason();
        if (reason == null) {
            written++;
            refusals.remove(target);
        } else if (target.parameter().kind() == Kind.UNIT
                || !reason.changedNothing()
                || reason == Reason.OFFLINE
                || reason == Reason.NOT_REMOTE) {
            // In the wrong unit, the values that follow would mean other temperatures.
            throw new Failure("stopped at %s after %d write(s): %s: %s"
                    .formatted(Backup.label(target), written, reason, result.message()));
        } else {
            refusals.put(target, reason + ": " + result.message());
        }
    }

    public int written() {
        return written;
    }

    public String whyLeft(Difference difference) {
        return difference.current() == null
                ? "the controller lacks it"
                : refusals.getOrDefault(difference.target(), "it reads back as " + difference.current());
    }
}
