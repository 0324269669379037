// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.events;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerEvent.Kind;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Zone;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns one controller's images and command results into events. The events follow from the calls alone.
 *
 * <p>An image can show a command's effect before its result comes, or after it. So a change of a field that a command is
 * at work on waits for the result, and a confirmed value waits for the image that shows it.
 */
public final class EventDeriver {
    /** With the parameter module, an image of 16 zones on a slow bus can be this far behind. */
    private static final long LONGEST_LAG = Duration.ofMinutes(2).toNanos();

    private record Cell(int zone, String field) {}

    private record Change(Instant time, Object from, Object to) {}

    private record Confirmed(Object value, @Nullable String by, long nanos) {}

    private final Events events;
    private final AlarmHistory alarms;
    private final Map<Cell, Object> lastKnown = new HashMap<>();
    private final Set<Cell> shown = new HashSet<>();
    private final Map<Cell, Change> awaitingResult = new LinkedHashMap<>();
    private final Map<Cell, Confirmed> awaitingImage = new HashMap<>();
    private final Set<ParsedCommand> atWork = Collections.newSetFromMap(new IdentityHashMap<>());
    private @Nullable Quality quality;

    public EventDeriver(Events events) {
        this.events = events;
        this.alarms = new AlarmHistory(events);
    }

    /** {@code nanos} is from a clock that does not jump. */
    public List<ControllerEvent> image(ProcessImage image, long nanos) {
        List<ControllerEvent> found = new ArrayList<>();
        if (image.quality() != quality) {
            found.addAll(gap());
            quality = image.quality();
            found.add(events.of(quality == Quality.GOOD ? Kind.ONLINE : Kind.OFFLINE, image.time(), image.reason()));
        }
        for (Zone zone : image.zones()) {
            alarms.follow(zone, image.time(), nanos, found);
            for (ZoneField field : ZoneField.STATES) {
                follow(new Cell(zone.zone(), field.name()), field.value().apply(zone), image.time(), nanos, found);
            }
        }
        return found;
    }

    /** From here on nothing is seen. Gives the changes that have waited for a result. */
    public List<ControllerEvent> gap() {
        List<ControllerEvent> found = new ArrayList<>();
        List.copyOf(awaitingResult.keySet()).forEach(cell -> release(cell, null, found));
        awaitingImage.clear();
        shown.clear();
        alarms.gap();
        return found;
    }

    private void follow(Cell cell, @Nullable Object value, Instant time, long nanos, List<ControllerEvent> into) {
        if (value == null) {
            shown.remove(cell);
            return;
        }
        shown.add(cell);
        Object before = lastKnown.put(cell, value);
        if (before == null || areEqual(before, value)) {
            return;
        }
        release(cell, null, into);
        Confirmed confirmed = awaitingImage.remove(cell);
        if (confirmed != null && areEqual(confirmed.value, value) && nanos - confirmed.nanos < LONGEST_LAG) {
            into.add(events.changed(time, cell.zone, cell.field, before, value, confirmed.by));
        } else if (atWork.stream().anyMatch(command -> cellOf(command).equals(cell))) {
            awaitingResult.put(cell, new Change(time, before, value));
        } else {
            into.add(events.changed(time, cell.zone, cell.field, before, value, null));
        }
    }

    private void release(Cell cell, @Nullable String by, List<ControllerEvent> into) {
        Change change = awaitingResult.remove(cell);
        if (change != null) {
            into.add(events.changed(change.time, cell.zone, cell.field, change.from, change.to, by));
        }
    }

    /** It is the next to be sent. Its result must follow. */
    public void begins(ParsedCommand command) {
        if (!command.isRead()) {
            atWork.add(command);
        }
    }

    public List<ControllerEvent> result(
            ParsedCommand command, CommandResult result, @Nullable String by, Instant time, long nanos) {
        List<ControllerEvent> found = new ArrayList<>();
        if (command.isRead()) {
            return found;
        }
        atWork.remove(command);
        Cell cell = cellOf(command);
        Object value = result.value() != null ? result.value() : askedOf(command);
        Change waiting = awaitingResult.get(cell);
        if (!result.ok()) {
            if (atWork.stream().noneMatch(other -> cellOf(other).equals(cell))) {
                release(cell, null, found);
            }
            found.add(events.failed(time, result, command.action() == null ? value : null, by));
        } else if (waiting != null && areEqual(waiting.to, value)) {
            release(cell, by, found);
        } else if (!(command.operation() instanceof Operation.ClearErrors)) {
            release(cell, null, found);
            confirmed(cell, value, by, time, nanos, found);
        }
        return found;
    }

    private void confirmed(
            Cell cell,
            @Nullable Object value,
            @Nullable String by,
            Instant time,
            long nanos,
            List<ControllerEvent> into) {
        if (shown.contains(cell) && value != null) {
            // A write of the value that the image has explains no later change.
            awaitingImage.compute(
                    cell,
                    (same, earlier) -> areEqual(lastKnown.get(cell), value) ? null : new Confirmed(value, by, nanos));
            return;
        }
        // This one is written again every few seconds. Only the hand-over to it and back is news.
        boolean isLease = cell.field.equals(Operation.EXTERNAL_TEMPERATURE);
        if (!isLease || (value != null) != lastKnown.containsKey(cell)) {
            into.add(events.changed(time, cell.zone, cell.field, null, value, by));
        }
        if (isLease || ZoneField.STATES.stream().anyMatch(field -> field.name().equals(cell.field))) {
            lastKnown.compute(cell, (same, earlier) -> value);
        }
    }

    private static Cell cellOf(ParsedCommand command) {
        String field = command.operation() instanceof Operation.SetSwitch set
                ? set.which().toString()
                : command.subject();
        return new Cell(command.zone(), field.equals(Parameter.SETPOINT) ? ZoneField.SETPOINT : field);
    }

    private static @Nullable Object askedOf(ParsedCommand command) {
        Operation asked = command.operation() instanceof Operation.Forbidden forbidden
                ? forbidden.operation()
                : command.operation();
        if (asked instanceof Operation.SetSwitch set) {
            return set.active();
        }
        if (asked instanceof Operation.SetExternalTemperature external) {
            return external.value();
        }
        return asked instanceof Operation.Write write ? write.value() : null;
    }

    private static boolean areEqual(@Nullable Object one, @Nullable Object other) {
        return (one instanceof BigDecimal number && other instanceof BigDecimal another)
                ? number.compareTo(another) == 0
                : Objects.equals(one, other);
    }
}
