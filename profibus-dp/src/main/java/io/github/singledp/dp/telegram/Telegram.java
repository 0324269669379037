// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;

/** One telegram on the wire. */
public sealed interface Telegram permits Frame, Telegram.Token, Telegram.ShortAck {
    Bytes encode();

    /** Hands the right to send from one master to the next. It has no checksum. */
    record Token(int destination, int source) implements Telegram {
        @Override
        public Bytes encode() {
            return Bytes.of(Delimiters.TOKEN, destination, source);
        }
    }

    /** A slave's one-byte acknowledgement. It names neither sender nor receiver. */
    record ShortAck() implements Telegram {
        @Override
        public Bytes encode() {
            return Bytes.of(Delimiters.SHORT_ACK);
        }
    }
}
