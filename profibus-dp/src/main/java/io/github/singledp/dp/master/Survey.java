// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.telegram.Diagnosis;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What answers on a bus. Surveying claims and configures nothing: it sends FDL_Status, Slave_Diag and Get_Cfg alone,
 * and beside another master nothing at all.
 *
 * @param obstacle why nothing was sent; the stations are then those that were overheard
 * @param garbled the addresses whose replies were no telegrams
 */
public record Survey(
        List<Found> stations,
        List<Integer> garbled,
        @Nullable Fault obstacle) {
    /** How often {@link #take} reports progress. */
    public static final int STEPS = 2 * (BusSettings.HIGHEST_ADDRESS + 1);

    private static final Duration OVERHEARING = Duration.ofSeconds(2);

    /**
     * One station. What it did not tell is null.
     *
     * @param master the master that owns it
     * @param lengths those of the module that it runs now
     */
    public record Found(
            int address,
            @Nullable Diagnosis diagnosis,
            @Nullable Integer master,
            @Nullable Bytes config,
            @Nullable IoLengths lengths) {}

    /** Asks every address, and tells {@code progress} the number of steps done. */
    public static Survey take(Port port, BusSettings settings, Ticker ticker, IntConsumer progress) throws IOException {
        try (Line line = port.open()) {
            Link link = new Link(line, settings, ticker);
            while (!link.isClear() && link.obstacle() == null) {
                link.listenUntil(ticker.nanos() + Bus.SLICE);
            }
            RollCall rollCall = new RollCall(link, settings, ticker);
            rollCall.run(progress);
            Map<Integer, Found> found = new TreeMap<>(rollCall.found());
            Fault obstacle = link.obstacle();
            if (obstacle != null) {
                overhear(new Eavesdropper(new Receiver(line, ticker, settings.replyTimeout())), ticker, found);
            }
            List<Integer> garbled = rollCall.garbled().stream()
                    .filter(address -> !found.containsKey(address))
                    .toList();
            return new Survey(List.copyOf(found.values()), garbled, obstacle);
        }
    }

    private static void overhear(Eavesdropper eavesdropper, Ticker ticker, Map<Integer, Found> found)
            throws IOException {
        long deadline = ticker.nanos() + OVERHEARING.toNanos();
        while (ticker.nanos() < deadline) {
            Eavesdropper.Overheard exchange = eavesdropper.next(deadline);
            if (exchange != null) {
                IoLengths lengths = new IoLengths(
                        exchange.outputs().length(), exchange.inputs().length());
                found.putIfAbsent(
                        exchange.slave(), new Found(exchange.slave(), null, exchange.master(), null, lengths));
            }
        }
    }
}
