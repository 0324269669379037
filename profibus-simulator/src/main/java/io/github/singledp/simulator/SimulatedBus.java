// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A bus of simulated controllers that takes as long as the wire would. Any thread may use it.
 *
 * <p>To reach into the controllers from a test, bind one in Camel's registry under the port's name, {@code sim}.
 */
public final class SimulatedBus implements Simulation {
    private static final int REMEMBERED_VIOLATIONS = 100;

    final BaudRate baudRate;
    final Ticker ticker;
    private final Map<Integer, SimulatedController> controllers = new ConcurrentHashMap<>();
    private final List<String> violations = new CopyOnWriteArrayList<>();
    private final AtomicLong requests = new AtomicLong();
    private volatile LineFaults faults = LineFaults.NONE;
    private volatile Random random = new Random(0);
    private volatile boolean plugged = true;
    private volatile @Nullable SimulatedLine line;

    /** Finds the simulator for {@code port=sim}. */
    public static final class Factory implements Simulation.Factory {
        @Override
        public Simulation create(BaudRate baudRate) {
            return new SimulatedBus(baudRate, Ticker.system());
        }
    }

    /** A bus in real time, at the component's default baud rate. */
    public SimulatedBus() {
        this(new BaudRate(93_750), Ticker.system());
    }

    public SimulatedBus(BaudRate baudRate, Ticker ticker) {
        this.baudRate = baudRate;
        this.ticker = ticker;
    }

    /** Puts a controller at the address, unless there is one already, and returns the one that is there. */
    public SimulatedController add(int address, String model, int zones) {
        return controllers.computeIfAbsent(address, free -> new SimulatedController(model, zones, baudRate, ticker));
    }

    @Override
    public void provide(int address, String model, int zones) {
        add(address, model, zones);
    }

    public void setFaults(LineFaults newFaults, long seed) {
        random = new Random(seed);
        faults = newFaults;
    }

    /** False pulls the adapter out. */
    public void setPlugged(boolean nowPlugged) {
        plugged = nowPlugged;
        SimulatedLine open = line;
        if (!nowPlugged && open != null) {
            open.close();
        }
    }

    /** Puts bytes on the line, as noise or another master would. A controller that they address replies. */
    public void inject(Bytes bytes) {
        SimulatedLine open = line;
        if (open != null) {
            open.carryForeign(bytes);
        }
    }

    /** How many requests the master has sent. */
    public long requests() {
        return requests.get();
    }

    /** What the master did against the protocol: malformed telegrams, collisions, missed pauses. */
    public List<String> violations() {
        return List.copyOf(violations);
    }

    public boolean isOpen() {
        SimulatedLine open = line;
        return open != null && open.isOpen();
    }

    @Override
    public Line open() throws IOException {
        if (!plugged) {
            throw SimulatedLine.unplugged();
        }
        SimulatedLine opened = new SimulatedLine(this);
        line = opened;
        return opened;
    }

    LineFaults faults() {
        return faults;
    }

    Random random() {
        return random;
    }

    void countRequest() {
        requests.incrementAndGet();
    }

    void complain(String violation) {
        if (violations.size() < REMEMBERED_VIOLATIONS) {
            violations.add(violation);
        }
    }

    @Nullable
    Telegram deliver(Frame request) {
        SimulatedController controller = controllers.get(request.destination());
        return controller == null || !request.isRequest() ? null : controller.handle(request);
    }
}
