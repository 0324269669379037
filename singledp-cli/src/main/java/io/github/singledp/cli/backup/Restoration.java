// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.backup;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter.Kind;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings a controller's settings to those of a backup, in an order that the controller accepts. */
public final class Restoration {
    /** A value may be refused until a later one is in place, such as a limit that excludes the old setpoint. */
    private static final int MOST_PASSES = 3;

    private final Session session;
    private final Selection selection;
    private final boolean store;
    private final Map<ZoneParameter, String> refusals = new HashMap<>();
    private final Set<ZoneParameter> tried = new HashSet<>();
    private final Set<ZoneParameter> confirmed = new HashSet<>();
    /** Confirmed, yet read back otherwise at once. Another write would only wear the EEPROM. */
    private final Set<ZoneParameter> notTaken = new HashSet<>();

    /** The write that has been sent, and has no result that says what became of it. */
    private @Nullable ZoneParameter inDoubt;

    /** With {@code store}, values that the controller shows already are written too: they may be in its RAM alone. */
    public Restoration(Session session, Selection selection, boolean store) {
        this.session = session;
        this.selection = selection;
        this.store = store;
    }

    /** Returns what was not restored, and why. */
    public Map<ZoneParameter, String> run(ProgressBar progress) throws StoppedException {
        Map<ZoneParameter, String> left = Map.of();
        int leftBefore = Integer.MAX_VALUE;
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            for (Kind stage : selection.stages()) {
                restore(stage, progress);
            }
            left = readBack();
            if (left.isEmpty() || left.size() >= leftBefore) {
                break;
            }
            leftBefore = left.size();
        }
        progress.show(1, 1);
        return left;
    }

    public int written() {
        return confirmed.size();
    }

    /** How far a run that has been cut short got with this value. */
    public String progressOf(ZoneParameter target) {
        boolean isConfirmed = confirmed.contains(target)
                || (confirmed.contains(selection.cellOf(target)) && !selection.contradictsItsCell(target));
        return target.equals(inDoubt)
                ? "Perhaps restored"
                : isConfirmed && !notTaken.contains(target) ? "Restored" : "Not restored";
    }

    private void restore(Kind stage, ProgressBar progress) throws StoppedException {
        List<ZoneParameter> targets = selection.restored().stream()
                .filter(target -> target.parameter().kind() == stage)
                .toList();
        // Read anew, since a unit or limit may have changed what follows.
        for (Comparison each : compare(targets).values()) {
            if (!selection.repeats(each.target()) && (each.differs() || lacksStoring(each.target()))) {
                write(each);
            }
            tried.add(each.target());
            progress.show(tried.size(), selection.restored().size() + 1);
        }
        restoreSeparateCells(targets.stream()
                .filter(target -> target.parameter().deviceWide())
                .toList());
    }

    /** No manual lists what is device-wide, so a zone that shows a value of its own does get its own write. */
    private void restoreSeparateCells(List<ZoneParameter> deviceWide) throws StoppedException {
        if (deviceWide.stream().noneMatch(selection::repeats)) {
            return;
        }
        Map<ZoneParameter, Comparison> now = compare(deviceWide);
        for (Comparison each : now.values()) {
            Comparison first = requireNonNull(now.get(selection.cellOf(each.target())));
            if (each.differs() && !each.shows(first.current())) {
                write(each);
            }
        }
    }

    private Map<ZoneParameter, Comparison> compare(List<ZoneParameter> targets) throws StoppedException {
        return selection.backup().compare(targets, Backup.read(session, targets));
    }

    private boolean lacksStoring(ZoneParameter target) {
        return store && !confirmed.contains(target) && !selection.repeats(target);
    }

    private void write(Comparison comparison) throws StoppedException {
        ZoneParameter target = comparison.target();
        if (comparison.current() == null || notTaken.contains(target)) {
            return;
        }
        Command write =
                Command.write(target.parameter().name(), comparison.wanted()).inZone(target.zone());
        session.stop().throwIfRequested();
        inDoubt = target;
        CommandResult result =
                session.send(List.of(store ? write.persisted() : write)).get(0);
        Reason reason = result.reason();
        inDoubt = reason == null || reason.changedNothing() ? null : target;
        if (reason == null) {
            confirmed.add(target);
            refusals.remove(target);
            if (comparison.differs()) {
                requireTaken(target, comparison.wanted());
            }
        } else if ((target.parameter().kind() == Kind.UNIT && comparison.differs())
                || !reason.changedNothing()
                || reason == Reason.OFFLINE
                || reason == Reason.NOT_REMOTE) {
            throw stopped(target, reason + ": " + result.message());
        } else {
            refusals.put(target, reason + ": " + result.message());
        }
    }

    private void requireTaken(ZoneParameter target, BigDecimal wanted) throws StoppedException {
        Comparison after =
                new Comparison(target, Backup.read(session, List.of(target)).get(target), wanted);
        if (after.differs()) {
            notTaken.add(target);
            if (target.parameter().kind() == Kind.UNIT) {
                throw stopped(target, "it reads back as " + after.current());
            }
        }
    }

    /** For a controller that cannot go on, and for a wrong unit, in which the rest would mean other temperatures. */
    private Failure stopped(ZoneParameter target, String why) {
        return new Failure("stopped at %s after %d write(s): %s; once that is mended, run the same command again"
                .formatted(Backup.label(target), written(), why));
    }

    private Map<ZoneParameter, String> readBack() throws StoppedException {
        Map<ZoneParameter, String> left = new LinkedHashMap<>();
        compare(selection.restored()).forEach((target, comparison) -> {
            if (comparison.differs()) {
                left.put(target, whyItDiffers(comparison));
            } else if (lacksStoring(target)) {
                left.put(target, "it is in effect, but was not stored: " + refusals.getOrDefault(target, "run again"));
            }
        });
        return left;
    }

    private String whyItDiffers(Comparison comparison) {
        ZoneParameter target = comparison.target();
        if (comparison.current() == null) {
            return "the controller lacks it";
        }
        return selection.contradictsItsCell(target)
                ? "it exists once for all zones, and the file has another value in zone "
                        + selection.cellOf(target).zone()
                : refusals.getOrDefault(target, "it reads back as " + comparison.current());
    }
}
