// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Ticker;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;

/** What has happened in one simulated run, what is still to end, and its first breach. */
final class Timeline {
    private static final int REMEMBERED_EVENTS = Integer.getInteger("events", 60);

    /** The address of a station whose outputs, changes, results and images are noted too. */
    private static final int DETAILED_STATION = Integer.getInteger("station", -1);

    private record Ending(long at, Runnable action) {}

    private final long seed;
    private final Ticker ticker;
    private final Queue<Ending> endings = new PriorityQueue<>(Comparator.comparingLong(Ending::at));
    private final Deque<String> events = new ArrayDeque<>();
    private final List<String> breaches = new ArrayList<>();

    Timeline(long seed, Ticker ticker) {
        this.seed = seed;
        this.ticker = ticker;
    }

    void endAfter(long nanos, Runnable action) {
        endings.add(new Ending(ticker.nanos() + nanos, action));
    }

    void endWhatIsDue() {
        while (!endings.isEmpty() && endings.peek().at() <= ticker.nanos()) {
            endings.remove().action().run();
        }
    }

    boolean hasLastingFault() {
        return !endings.isEmpty();
    }

    void note(String event) {
        events.add("  " + ticker.nanos() / 1_000_000 + " ms, " + event);
        if (events.size() > REMEMBERED_EVENTS) {
            events.remove();
        }
    }

    void detail(int address, Supplier<String> event) {
        if (address == DETAILED_STATION) {
            note("station " + address + ":   " + event.get());
        }
    }

    /** Only the first counts, as the others may follow from it. */
    void breach(String what) {
        if (breaches.isEmpty()) {
            breaches.add("Seed %d, %d ms: %s. Before that:%n%s"
                    .formatted(seed, ticker.nanos() / 1_000_000, what, String.join("\n", events)));
        }
    }

    boolean isBreached() {
        return !breaches.isEmpty();
    }

    List<String> breaches() {
        return breaches;
    }
}
