// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Finds telegrams in a byte stream by their lengths, never by gaps, since USB adapters deliver in pieces.
 *
 * <p>Tokens and short acknowledgements have no checksum, and their bytes also occur inside damaged frames. So after
 * a stray byte they count as stray too, until a whole frame has passed or {@link #reset} is called.
 */
public final class TelegramParser {
    private static final int INCOMPLETE = 0;
    private static final int INVALID = -1;

    private byte[] buffer = new byte[512];
    private int start;
    private int end;
    private boolean inStep = true;
    private long strayBytes;

    public void feed(Bytes bytes) {
        int kept = end - start;
        byte[] target = kept + bytes.length() > buffer.length ? new byte[kept + bytes.length()] : buffer;
        System.arraycopy(buffer, start, target, 0, kept);
        bytes.copyTo(target, kept);
        buffer = target;
        start = 0;
        end = kept + bytes.length();
    }

    /** The next whole telegram, or null until more bytes are fed. */
    public @Nullable Telegram next() {
        while (start < end) {
            int length = length();
            if (length == INCOMPLETE || length > end - start) {
                return null;
            }
            Telegram telegram = length == INVALID ? null : decode(length);
            if (telegram != null) {
                start += length;
                inStep = true;
                return telegram;
            }
            // A transceiver that turns round on a line without bias leaves such a byte between telegrams.
            inStep &= at(0) == 0x00 || at(0) == 0xFF;
            start++;
            strayBytes++;
        }
        return null;
    }

    /** Says that the next byte starts a telegram. The bytes of an unfinished one count as stray. */
    public void reset() {
        strayBytes += end - start;
        start = end;
        inStep = true;
    }

    /** Whether a telegram has begun and not ended. */
    public boolean isMidTelegram() {
        return start < end;
    }

    /** How many bytes so far belonged to no valid telegram. */
    public long strayBytes() {
        return strayBytes;
    }

    private int length() {
        return switch (at(0)) {
            case Delimiters.SHORT_ACK -> inStep ? 1 : INVALID;
            case Delimiters.TOKEN -> inStep ? 3 : INVALID;
            case Delimiters.NO_DATA -> Delimiters.EMPTY_BODY + 3;
            case Delimiters.FIXED -> Delimiters.FIXED_BODY + 3;
            case Delimiters.VARIABLE -> variableLength();
            default -> INVALID;
        };
    }

    private int variableLength() {
        if (end - start < 4) {
            return INCOMPLETE;
        }
        int body = at(1);
        boolean valid = at(2) == body
                && at(3) == Delimiters.VARIABLE
                && body >= Delimiters.EMPTY_BODY
                && body <= Delimiters.LONGEST_BODY;
        return valid ? body + 6 : INVALID;
    }

    private @Nullable Telegram decode(int length) {
        return switch (at(0)) {
            case Delimiters.SHORT_ACK -> new Telegram.ShortAck();
            case Delimiters.TOKEN ->
                at(1) < Frame.BROADCAST && at(2) < Frame.BROADCAST ? new Telegram.Token(at(1), at(2)) : null;
            default -> frame(at(0) == Delimiters.VARIABLE ? 4 : 1, length - 2);
        };
    }

    private @Nullable Frame frame(int from, int to) {
        if (at(to + 1) != Delimiters.END || at(to) != Delimiters.checksum(buffer, start + from, start + to)) {
            return null;
        }
        int destination = at(from);
        int source = at(from + 1);
        int data = from + Delimiters.EMPTY_BODY;
        int destinationSap = (destination & Delimiters.HAS_SAP) != 0 ? at(data++) : Frame.NO_SAP;
        int sourceSap = (source & Delimiters.HAS_SAP) != 0 ? at(data++) : Frame.NO_SAP;
        if (data > to) {
            return null;
        }
        Bytes payload = Bytes.copyOf(buffer, start + data, start + to);
        return new Frame(destination & 0x7F, source & 0x7F, at(from + 2), destinationSap, sourceSap, payload);
    }

    private int at(int offset) {
        return buffer[start + offset] & 0xFF;
    }
}
