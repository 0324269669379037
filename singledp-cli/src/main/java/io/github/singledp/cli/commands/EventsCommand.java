// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.singledp.cli.events.EventReport;
import io.github.singledp.cli.events.TypedTime;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.journal.JournalEntry;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Lists what has happened, from the journal of a running service, and sums up the alarms.")
public final class EventsCommand extends Subcommand {
    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "Such as 8h, 22:00 or 2026-12-20T22:00. Default: a day before the end.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Default: now.")
    private @Nullable String until;

    @Option(
            names = {"--address", "--name"},
            paramLabel = "ID",
            description = "Only this controller.")
    private @Nullable String controller;

    @Option(names = "--json", description = "Prints an array of events.")
    private boolean json;

    @Option(names = "--csv", description = "Prints CSV.")
    private boolean csv;

    @Override
    protected void run() throws IOException, StoppedException {
        if (json && csv) {
            throw new Failure("choose one of --json and --csv");
        }
        ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
        ZonedDateTime end = until == null ? now : TypedTime.parse("--until", until, now, now);
        ZonedDateTime start = since == null ? null : TypedTime.parse("--since", since, now, end);
        if (start != null && start.isAfter(end)) {
            throw new Failure("--since lies after " + (until == null ? "now" : "--until") + "; check both");
        }
        List<JsonNode> events = service.connect(this)
                .events(start == null ? null : start.toInstant(), until == null ? null : end.toInstant(), controller);
        if (json) {
            printJson(events);
            return;
        }
        EventReport report =
                new EventReport(events.stream().map(JournalEntry::of).toList(), now.getZone());
        out().print(csv ? report.csv() : report.table() + System.lineSeparator());
        out().flush();
    }
}
