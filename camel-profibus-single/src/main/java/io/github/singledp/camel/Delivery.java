// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Refusal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * One delivery of a message's commands. On a redelivery, it leaves out what must not run twice.
 *
 * <p>For a redelivery Camel resets the message, but keeps the exchange's properties. So each delivery is noted in a
 * property, and leaves a mark in a header. An old mark with a new redelivery counter means that we have been here
 * before, while a loop that repeats a command on purpose arrives with a new mark.
 */
final class Delivery {
    private static final String JOURNAL = "CamelSingleDpJournal";
    private static final int MOST_NOTES = 100;

    private record Place(@Nullable Object mark, @Nullable String node, String uri) {}

    private record Note(String mark, int attempt, List<ParsedCommand> commands, List<CommandResult> results) {}

    /** Never changed, since the copies of an exchange share it. */
    private record Journal(Map<Place, Note> notes) {
        static final Journal EMPTY = new Journal(Map.of());

        Journal with(Place place, Note note) {
            Map<Place, Note> more = new LinkedHashMap<>(notes);
            more.put(place, note);
            if (more.size() > MOST_NOTES) {
                more.remove(more.keySet().iterator().next());
            }
            return new Journal(more);
        }

        @Override
        public String toString() {
            return notes.size() + " deliveries";
        }
    }

    private final Exchange exchange;
    private final List<ParsedCommand> commands;
    private final Journal journal;
    private final Place place;
    private final int attempt;
    private final @Nullable Note earlier;
    /** For each command, the earlier result that stands, or null if it is to be sent. */
    private final List<@Nullable CommandResult> standing = new ArrayList<>();

    Delivery(Exchange exchange, String uri, List<ParsedCommand> commands) {
        this.exchange = exchange;
        this.commands = commands;
        this.journal = exchange.getProperty(JOURNAL) instanceof Journal kept ? kept : Journal.EMPTY;
        this.place = new Place(
                exchange.getMessage().getHeader(SingleDpConstants.DELIVERY),
                exchange.getExchangeExtension().getHistoryNodeId(),
                uri);
        this.attempt =
                exchange.getMessage().getHeader(Exchange.REDELIVERY_COUNTER) instanceof Integer count ? count : 0;
        Note note = journal.notes().get(place);
        this.earlier = note != null && note.attempt() != attempt ? note : null;
        if (earlier != null) {
            keepWhatStands(earlier);
        }
        while (standing.size() < commands.size()) {
            standing.add(null);
        }
    }

    private void keepWhatStands(Note note) {
        for (int i = 0; i < Math.min(commands.size(), note.commands().size()); i++) {
            if (!commands.get(i).equals(note.commands().get(i))) {
                return;
            }
            CommandResult result = note.results().get(i);
            if (mayHaveFired(commands.get(i), result)) {
                Refusal skipped =
                        new Refusal(Reason.SKIPPED, "not run, because the outcome of an earlier action is unknown");
                standing.add(result);
                int rest = i + 1;
                // The other zones of the same command have been tried already.
                for (;
                        rest < Math.min(commands.size(), note.commands().size())
                                && commands.get(rest).isFurtherZone();
                        rest++) {
                    standing.add(note.results().get(rest));
                }
                commands.subList(rest, commands.size()).forEach(each -> standing.add(each.failed(skipped)));
                return;
            }
            standing.add(result.ok() ? result : null);
        }
    }

    private static boolean mayHaveFired(ParsedCommand command, CommandResult result) {
        boolean oneShot = command.action() != null
                || (command.operation() instanceof Operation.SetSwitch set
                        && set.which().isOneShot());
        return oneShot && result.reason() != null && !result.reason().changedNothing();
    }

    List<ParsedCommand> commandsToSend() {
        return IntStream.range(0, commands.size())
                .filter(i -> standing.get(i) == null)
                .mapToObj(commands::get)
                .toList();
    }

    /** Takes the results of {@link #commandsToSend}, notes them in the exchange, and returns one for each command. */
    List<CommandResult> complete(List<CommandResult> sent) {
        Iterator<CommandResult> fresh = sent.iterator();
        List<CommandResult> results = standing.stream()
                .map(kept -> kept != null ? kept : fresh.next())
                .toList();
        if (!commands.stream().allMatch(ParsedCommand::isRead)) {
            String mark = earlier != null && earlier.commands().equals(commands)
                    ? earlier.mark()
                    : exchange.getContext().getUuidGenerator().generateUuid();
            exchange.setProperty(JOURNAL, journal.with(place, new Note(mark, attempt, commands, results)));
            exchange.getMessage().setHeader(SingleDpConstants.DELIVERY, mark);
        }
        return results;
    }
}
