// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdException;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramParser;
import io.github.singledp.dp.telegram.TelegramText;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.SetpointRange;
import io.github.singledp.internal.model.Models;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Jazzer's targets. Each throws if its parser fails in any way but the documented one. */
public final class Fuzzers {
    private Fuzzers() {}

    /** The first byte chooses the size of the pieces. */
    public static final class Telegrams {
        private Telegrams() {}

        public static void fuzzerTestOneInput(byte[] input) {
            List<Telegram> whole = parse(input, Math.max(1, input.length));
            assertThat(parse(input, input.length == 0 ? 1 : 1 + (input[0] & 0x1F)))
                    .isEqualTo(whole);
            for (Telegram telegram : whole) {
                assertThat(TelegramText.describe(telegram)).isNotBlank();
                assertThat(parse(telegram.encode().toArray(), 7)).containsExactly(telegram);
            }
        }

        private static List<Telegram> parse(byte[] input, int pieceBytes) {
            TelegramParser parser = new TelegramParser();
            List<Telegram> telegrams = new ArrayList<>();
            for (int from = 0; from < input.length; from += pieceBytes) {
                parser.feed(Bytes.copyOf(input, from, Math.min(input.length, from + pieceBytes)));
                Stream.generate(parser::next).takeWhile(Objects::nonNull).forEach(telegrams::add);
            }
            return telegrams;
        }
    }

    /** Bodies for a one-zone and a multizone controller. */
    public static final class Commands {
        private static final List<CommandParser> PARSERS = List.of(
                new CommandParser(
                        Models.named("ssc"),
                        1,
                        new Permissions(false, new SetpointRange(BigDecimal.ZERO, BigDecimal.TEN), null)),
                new CommandParser(Models.named("r4000"), 16, Permissions.ALL));

        private Commands() {}

        public static void fuzzerTestOneInput(byte[] input) {
            for (CommandParser parser : PARSERS) {
                for (ParsedBody checked : List.of(parser.parse(input), parser.parseValue(input, "setpoint1", 1))) {
                    if (checked instanceof ParsedBody.Rejected rejected) {
                        assertThat(rejected.results())
                                .isNotEmpty()
                                .allMatch(result -> result.reason().changedNothing());
                    } else {
                        assertThat(((ParsedBody.Accepted) checked).commands())
                                .allMatch(order ->
                                        order.zone() >= 1 && !order.describe().contains("\n"));
                    }
                }
            }
        }
    }

    /** Whole files. */
    public static final class GsdFiles {
        private GsdFiles() {}

        public static void fuzzerTestOneInput(byte[] input) {
            try {
                assertThat(Gsd.parse(input).identNumber()).isBetween(0, 0xFFFF);
            } catch (GsdException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }
}
