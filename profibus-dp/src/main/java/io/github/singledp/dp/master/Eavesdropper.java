// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.Telegram;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Pairs another master's Data_Exchange requests with their replies. */
final class Eavesdropper {
    /** One exchange between another master and a slave. */
    record Overheard(int master, int slave, Bytes outputs, Bytes inputs) {}

    private final Receiver receiver;
    private @Nullable Frame request;
    private long strayAtRequest;
    private long lastFrameAt = -1;

    Eavesdropper(Receiver receiver) {
        this.receiver = receiver;
    }

    /** The next whole exchange, or null at the deadline. */
    @Nullable
    Overheard next(long deadline) throws IOException {
        for (Telegram telegram = receiver.next(deadline); telegram != null; telegram = receiver.next(deadline)) {
            Frame asked = request;
            request = null;
            if (telegram instanceof Frame frame) {
                lastFrameAt = receiver.lastByteAt();
                if (frame.isRequest() && frame.service() == Service.DATA_EXCHANGE) {
                    request = frame;
                    strayAtRequest = receiver.strayBytes();
                } else if (asked != null
                        && frame.isDataReply()
                        && frame.answers(asked)
                        // More than a glitch in between may have been the request that this really answers.
                        && receiver.strayBytes() - strayAtRequest <= 2) {
                    return new Overheard(asked.source(), asked.destination(), asked.data(), frame.data());
                }
            }
            if (receiver.lastByteAt() > deadline) {
                break;
            }
        }
        return null;
    }

    /** Why nothing of a station has been overheard since that time. */
    Fault explain(int address, long since, BaudRate baudRate) {
        if (lastFrameAt > since) {
            return new Fault(
                    Fault.Kind.NOT_POLLED,
                    "the other master exchanges no data with station " + address
                            + "; check the address, and that master");
        }
        return receiver.lastByteAt() > since && receiver.strayBytes() > 0
                ? Fault.noise(baudRate)
                : new Fault(
                        Fault.Kind.SILENCE,
                        "nothing is heard on the bus; check the cable and the other master, or drop listenOnly=true");
    }
}
