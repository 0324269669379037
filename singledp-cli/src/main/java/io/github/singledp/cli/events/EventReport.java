// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.events;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ControllerEvent;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.service.journal.JournalEntry;
import io.github.singledp.service.journal.Words;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The journal's entries as a table or as CSV, in local time. */
public record EventReport(List<JournalEntry> entries, ZoneId zone) {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    private record Alarm(String port, int address, int zone, String name) {}

    private static final class Total {
        String controller = "";
        int count;
        int ends;
        int timed;
        BigDecimal seconds = BigDecimal.ZERO;
        boolean isActive;
    }

    public String table() {
        Table table = new Table("TIME", "CONTROLLER", "ZONE", "EVENT");
        Function<JournalEntry, String> title = titles();
        entries.forEach(entry -> table.add(
                TIME.format(entry.event().time().atZone(zone)),
                title.apply(entry),
                entry.event().zone(),
                Words.of(entry)));
        Table totals = new Table("CONTROLLER", "ZONE", "ALARM", "COUNT", "DURATION");
        totals(title)
                .forEach((alarm, total) -> totals.add(
                        total.controller,
                        alarm.zone,
                        Words.alarm(alarm.name),
                        total.count,
                        total.timed >= total.count
                                ? Words.duration(total.seconds)
                                : total.timed == 0 ? "not seen whole" : "over " + Words.duration(total.seconds)));
        return (entries.isEmpty()
                ? "No events in this time."
                : table + System.lineSeparator().repeat(2) + (totals.size() == 0 ? "No alarm was seen." : totals));
    }

    /** With the port, if there are several. */
    private Function<JournalEntry, String> titles() {
        boolean hasSeveralPorts =
                entries.stream().map(JournalEntry::port).distinct().count() > 1;
        return entry -> Words.controller(entry.event()) + (hasSeveralPorts ? " on " + entry.port() : "");
    }

    private Map<Alarm, Total> totals(Function<JournalEntry, String> title) {
        Map<Alarm, Total> totals = new LinkedHashMap<>();
        for (JournalEntry entry : entries) {
            ControllerEvent event = entry.event();
            if (event.alarm() == null) {
                continue;
            }
            Total total = totals.computeIfAbsent(
                    new Alarm(entry.port(), event.address(), requireNonNullElse(event.zone(), 1), event.alarm()),
                    first -> new Total());
            total.controller = title.apply(entry);
            if (event.event() == ControllerEvent.Kind.ALARM) {
                // One that is found again after a gap is the same, for all that is known.
                total.count += event.found() == null ? entry.count() : total.isActive ? 0 : 1;
            } else {
                total.ends += entry.count();
                total.timed += event.seconds() == null ? 0 : entry.count();
                total.seconds = total.seconds.add(requireNonNullElse(event.seconds(), BigDecimal.ZERO));
                // Its beginning lies before the time that was asked for.
                total.count += total.count == 0 && entry.count() == 1 ? 1 : 0;
            }
            total.isActive = event.event() == ControllerEvent.Kind.ALARM;
        }
        totals.values().forEach(total -> total.count = Math.max(total.count, total.ends));
        return totals;
    }

    public String csv() {
        StringBuilder text = new StringBuilder(
                "time,port,address,model,name,zone,event,alarm,found,seconds,field,from,to,action,by,reason,message,count\n");
        for (JournalEntry entry : entries) {
            ControllerEvent event = entry.event();
            text.append(Stream.of(
                            DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                                    event.time().atZone(zone)),
                            entry.port(),
                            event.address(),
                            event.model(),
                            event.name(),
                            event.zone(),
                            event.event(),
                            event.alarm(),
                            event.found(),
                            event.seconds(),
                            event.field(),
                            event.from(),
                            event.to(),
                            event.action(),
                            event.by(),
                            event.reason(),
                            event.message(),
                            entry.count())
                    .map(EventReport::cell)
                    .collect(Collectors.joining(",", "", "\n")));
        }
        return text.toString();
    }

    /** A spreadsheet would run a text that begins like a formula. Some split at semicolons, whatever the quotes. */
    private static String cell(@Nullable Object value) {
        if (!(value instanceof String text)) {
            return Objects.toString(value, "");
        }
        String harmless = text.replaceAll("(^|[;\\t])(?=[\\s\"]*[=+\\-@])", "$1'");
        return harmless.matches("[\\w.:/+-]*") ? harmless : '"' + harmless.replace("\"", "\"\"") + '"';
    }
}
