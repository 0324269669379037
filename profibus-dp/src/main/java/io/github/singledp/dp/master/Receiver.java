// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.internal.BackgroundLog;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramParser;
import io.github.singledp.dp.telegram.TelegramText;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads whole telegrams from a line. The logger {@value #TRACE_LOGGER} shows each at debug level. */
public final class Receiver {
    public static final String TRACE_LOGGER = "io.github.singledp.trace";
    static final Logger TRACE = LoggerFactory.getLogger(TRACE_LOGGER);

    private final Line line;
    private final Ticker ticker;
    private final long longestGap;
    private final TelegramParser parser = new TelegramParser();
    private long lastByteAt;

    /** @param longestGap after this silence an unfinished telegram is given up */
    public Receiver(Line line, Ticker ticker, Duration longestGap) {
        this.line = line;
        this.ticker = ticker;
        this.longestGap = longestGap.toNanos();
        this.lastByteAt = ticker.nanos();
    }

    /** The next telegram, or null at the deadline. */
    public @Nullable Telegram next(long deadline) throws IOException {
        Telegram telegram = parser.next();
        while (telegram == null) {
            Line.Received received = line.read(deadline);
            if (received == null) {
                if (ticker.nanos() - lastByteAt >= longestGap) {
                    parser.reset();
                }
                return null;
            }
            lastByteAt = received.at();
            long strayBefore = parser.strayBytes();
            parser.feed(received.bytes());
            telegram = parser.next();
            if (parser.strayBytes() > strayBefore && TRACE.isDebugEnabled()) {
                BackgroundLog.SHARED.execute(() -> TRACE.debug("RX stray bytes in {}", received.bytes()));
            }
            if (telegram == null && received.at() > deadline) {
                return null;
            }
        }
        trace("RX", telegram);
        return telegram;
    }

    static void trace(String direction, Telegram telegram) {
        if (TRACE.isDebugEnabled()) {
            BackgroundLog.SHARED.execute(() -> TRACE.debug("{} {}", direction, TelegramText.describe(telegram)));
        }
    }

    /** When the last byte came, or when this receiver was made. */
    public long lastByteAt() {
        return lastByteAt;
    }

    /** How many bytes so far belonged to no valid telegram. */
    public long strayBytes() {
        return parser.strayBytes();
    }

    boolean isMidTelegram() {
        return parser.isMidTelegram();
    }

    void reset() {
        parser.reset();
    }
}
