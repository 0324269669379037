// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.TelegramParser;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** An echoing adapter in virtual time, before stations that answer whenever a predicate says that they hear. */
final class ScriptedLine implements Line {
    private final BaudRate rate;
    private final VirtualTicker clock;
    private final Ticker timer;
    private final long latency;
    private final IntPredicate hears;
    private final Deque<Received> underWay = new ArrayDeque<>();
    private long idleFrom;

    /** @param timer ends a read that gets nothing, whereas bytes wake the reader at once */
    ScriptedLine(BaudRate rate, VirtualTicker clock, Ticker timer, Duration latency, IntPredicate hears) {
        this.rate = rate;
        this.clock = clock;
        this.timer = timer;
        this.latency = latency.toNanos();
        this.hears = hears;
    }

    @Override
    public void write(Bytes bytes) {
        if (clock.nanos() < idleFrom) {
            throw new AssertionError("sent " + bytes + " before the bus was idle");
        }
        TelegramParser parser = new TelegramParser();
        parser.feed(bytes);
        Frame request = (Frame) parser.next();
        long end = clock.nanos() + rate.characterNanos(bytes.length());
        underWay.add(new Received(bytes, end + latency));
        if (hears.test(request.destination())) {
            Bytes reply = request.reply(
                            request.service() == Service.FDL_STATUS ? FunctionCode.OK : FunctionCode.NO_SERVICE)
                    .encode();
            end += rate.bitNanos(60) + rate.characterNanos(reply.length());
            underWay.add(new Received(reply, end + latency));
        }
        idleFrom = end + rate.idleNanos();
    }

    @Override
    public @Nullable Received read(long deadline) {
        if (underWay.isEmpty() || underWay.getFirst().at() > Math.max(deadline, clock.nanos())) {
            timer.sleepUntil(deadline);
            return null;
        }
        clock.sleepUntil(underWay.getFirst().at());
        return underWay.removeFirst();
    }

    @Override
    public void close() {}
}
