// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.master.Receiver;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramText;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Shows the telegrams on a bus. It never sends.")
public final class TraceCommand extends Subcommand {
    private static final Duration LONGEST_GAP = Duration.ofMillis(50);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT);

    @Mixin
    private PortOptions.Required bus = new PortOptions.Required();

    @Option(names = "--address", paramLabel = "N", description = "Shows only this station's telegrams.")
    private @Nullable Integer address;

    @Option(names = "--seconds", paramLabel = "N", description = "Ends after this time.")
    private int seconds = Integer.MAX_VALUE;

    @Override
    protected void run() throws IOException {
        if (bus.isProfinet()) {
            throw new Failure("trace shows PROFIBUS telegrams; for PROFINET, capture the interface with Wireshark");
        }
        Ticker ticker = Ticker.system();
        try (Line line = bus.at(new BaudRate(bus.baudRate)).open()) {
            err().println("Listening on " + bus.port + " at " + bus.baudRate + " baud. Ctrl-C stops.");
            Receiver receiver = new Receiver(line, ticker, LONGEST_GAP);
            long end = ticker.nanos() + TimeUnit.SECONDS.toNanos(seconds);
            LocalTime origin = LocalTime.now(ZoneId.systemDefault()).minusNanos(ticker.nanos());
            long stray = 0;
            boolean concerned = address == null;
            while (ticker.nanos() < end && !stop().isRequested() && !out().checkError()) {
                Telegram telegram = receiver.next(ticker.nanos() + LONGEST_GAP.toNanos());
                LocalTime at = origin.plusNanos(receiver.lastByteAt());
                if (receiver.strayBytes() > stray) {
                    out().println(TIME.format(at) + " " + (receiver.strayBytes() - stray)
                            + " stray byte(s); if that goes on, check --baud-rate and the wiring");
                    stray = receiver.strayBytes();
                }
                // A short acknowledgement names nobody, so it goes with the request before it.
                if (address != null && telegram != null && !(telegram instanceof Telegram.ShortAck)) {
                    concerned = telegram instanceof Frame frame
                            && (frame.source() == address || frame.destination() == address);
                }
                if (telegram != null && concerned) {
                    out().println(TIME.format(at) + " " + TelegramText.describe(telegram));
                }
            }
        }
    }
}
