// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramParser;
import java.io.ByteArrayOutputStream;
import java.util.stream.IntStream;

/**
 * Recognises a serial server in Telnet or RFC 2217 mode by what one connection delivers. Most such servers open with a
 * negotiation, and all double the byte FF, which a free station's diagnosis holds.
 */
final class TelnetDetector {
    private static final int IAC = 0xFF;
    /** WILL, WONT, DO and DONT follow each other. */
    private static final int WILL = 0xFB;

    private static final int DONT = 0xFE;
    private static final int HIGHEST_OPTION = 49;
    private static final int NEGOTIATION_BYTES = 3;

    private final TelegramParser asSent = new TelegramParser();
    private final TelegramParser undoubled = new TelegramParser();
    private Bytes opening = Bytes.EMPTY;
    private boolean afterIac;
    private boolean provenRaw;

    /** Takes the next bytes, and tells whether they give Telnet away. */
    boolean isTelnet(Bytes bytes) {
        if (provenRaw) {
            return false;
        }
        if (opening.length() < NEGOTIATION_BYTES) {
            opening = opening.concat(bytes);
            if (isNegotiation(opening)) {
                return true;
            }
        }
        provenRaw = yieldsFrameWithIac(asSent, bytes);
        return !provenRaw && yieldsFrameWithIac(undoubled, undouble(bytes));
    }

    private static boolean isNegotiation(Bytes bytes) {
        return bytes.length() >= NEGOTIATION_BYTES
                && bytes.unsigned(0) == IAC
                && bytes.unsigned(1) >= WILL
                && bytes.unsigned(1) <= DONT
                && bytes.unsigned(2) <= HIGHEST_OPTION;
    }

    /** Turns FF FF into FF, and drops a lone FF, so that only doubled ones can end up in a frame. */
    private Bytes undouble(Bytes bytes) {
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        for (int at = 0; at < bytes.length(); at++) {
            int value = bytes.unsigned(at);
            afterIac = value == IAC && !afterIac;
            if (!afterIac) {
                kept.write(value);
            }
        }
        return Bytes.copyOf(kept.toByteArray());
    }

    private static boolean yieldsFrameWithIac(TelegramParser parser, Bytes bytes) {
        parser.feed(bytes);
        for (Telegram telegram = parser.next(); telegram != null; telegram = parser.next()) {
            Bytes whole = telegram.encode();
            if (telegram instanceof Frame
                    && IntStream.range(0, whole.length()).anyMatch(at -> whole.unsigned(at) == IAC)) {
                return true;
            }
        }
        return false;
    }
}
