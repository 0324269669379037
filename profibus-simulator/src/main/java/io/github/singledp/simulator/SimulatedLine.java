// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramParser;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** The adapter and cable between a master and a {@link SimulatedBus}. Bytes may come late, but never out of order. */
final class SimulatedLine implements Line {
    private static final int SLAVE_DELAY_BITS = 11;
    private static final int PIECE_NANOS = 1_000_000;
    private static final int LONGEST_STALL_NANOS = 150_000_000;

    private final SimulatedBus bus;
    private final Deque<Received> underWay = new ArrayDeque<>();
    private long idleFrom;
    private volatile boolean open = true;

    SimulatedLine(SimulatedBus bus) {
        this.bus = bus;
    }

    static IOException unplugged() {
        return new IOException("the simulated adapter is unplugged; plug it in again");
    }

    @Override
    public synchronized void write(Bytes bytes) throws IOException {
        if (!open) {
            throw unplugged();
        }
        long now = bus.ticker.nanos();
        bus.countRequest();
        if (now < idleFrom) {
            bus.complain("sent " + (idleFrom - now) + " ns before the bus was idle: " + bytes);
        }
        long end = now + bus.baudRate.characterNanos(bytes.length());
        LineFaults faults = bus.faults();
        if (faults.echo()) {
            deliver(bytes, end);
        }
        Frame request = frameIn(bytes);
        if (request == null) {
            bus.complain("not one whole frame: " + bytes);
        }
        Telegram reply = request == null || happens(faults.loss() / 2) ? null : bus.deliver(request);
        if (reply != null && !happens(faults.loss() / 2)) {
            Bytes sent = reply.encode();
            end = replyEnd(end, sent);
            long stall = happens(faults.stall()) ? bus.random().nextInt(LONGEST_STALL_NANOS) : 0;
            deliver(happens(faults.damage()) ? damaged(sent) : sent, end + stall);
        }
        idleFrom = end + bus.baudRate.idleNanos();
    }

    synchronized void carryForeign(Bytes bytes) {
        long end = bus.ticker.nanos() + bus.baudRate.characterNanos(bytes.length());
        deliver(bytes, end);
        Frame request = frameIn(bytes);
        Telegram reply = request == null ? null : bus.deliver(request);
        if (reply != null) {
            deliver(reply.encode(), replyEnd(end, reply.encode()));
        }
    }

    private long replyEnd(long requestEnd, Bytes reply) {
        return requestEnd + bus.baudRate.bitNanos(SLAVE_DELAY_BITS) + bus.baudRate.characterNanos(reply.length());
    }

    private static @Nullable Frame frameIn(Bytes bytes) {
        TelegramParser parser = new TelegramParser();
        parser.feed(bytes);
        return parser.next() instanceof Frame frame && parser.strayBytes() == 0 && !parser.isMidTelegram()
                ? frame
                : null;
    }

    private boolean happens(double chance) {
        return chance > 0 && bus.random().nextDouble() < chance;
    }

    /** A byte with a parity error vanishes; one with two wrong bits gets through. */
    private Bytes damaged(Bytes bytes) {
        Random random = bus.random();
        int at = random.nextInt(bytes.length());
        Bytes wrong = random.nextBoolean() ? Bytes.EMPTY : Bytes.of(bytes.unsigned(at) ^ (3 << random.nextInt(7)));
        return bytes.slice(0, at).concat(wrong).concat(bytes.slice(at + 1, bytes.length()));
    }

    private void deliver(Bytes bytes, long onWireUntil) {
        LineFaults faults = bus.faults();
        long at = Math.max(
                onWireUntil + faults.latency().toNanos(),
                underWay.isEmpty() ? 0 : underWay.getLast().at());
        for (int from = 0; from < bytes.length(); at += PIECE_NANOS) {
            int to = from + Math.min(faults.pieceBytes(), bytes.length() - from);
            underWay.add(new Received(bytes.slice(from, to), at));
            from = to;
        }
    }

    @Override
    public @Nullable Received read(long deadline) throws IOException {
        if (!open) {
            throw unplugged();
        }
        Received next = takeDueBy(Math.max(deadline, bus.ticker.nanos()));
        bus.ticker.sleepUntil(next == null ? deadline : next.at());
        return next;
    }

    private synchronized @Nullable Received takeDueBy(long time) {
        return !underWay.isEmpty() && underWay.getFirst().at() <= time ? underWay.removeFirst() : null;
    }

    boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
    }
}
