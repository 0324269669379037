// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** What can keep one command from being confirmed while the station stays in data exchange. */
enum Mishap {
    NONE,
    /** The firmware overlooks a write in the parameter channel. */
    LOST_REQUEST,
    /** It carries the command out, and does not give the answer that would confirm that. */
    LOST_ANSWER,
    /** It carries the command out, and does not renew its process image. */
    OLD_STATUS;

    private static final int CHANNEL_BYTES = 8;
    private static final int READ = 0x10;

    void befall(Unit unit) {
        unit.request = this == LOST_REQUEST ? withholding(Mishap::isWrite) : outputs -> outputs;
        unit.answer = switch (this) {
            case LOST_ANSWER ->
                withholding(
                        answer -> isWrite(answer) || (unit.module.hasImage() && answer.unsigned(4) == Codes.SETPOINT));
            case OLD_STATUS -> keepingTheImage(unit);
            default -> inputs -> inputs;
        };
    }

    private static boolean isWrite(Bytes channel) {
        return channel.unsigned(2) > READ;
    }

    /** The channel keeps its last bytes in place of these. */
    private static UnaryOperator<Bytes> withholding(Predicate<Bytes> lost) {
        AtomicReference<Bytes> last = new AtomicReference<>(Bytes.copyOf(new byte[CHANNEL_BYTES]));
        return bytes -> {
            int image = bytes.length() - CHANNEL_BYTES;
            Bytes channel = bytes.slice(image, bytes.length());
            return bytes.slice(0, image).concat(last.updateAndGet(earlier -> lost.test(channel) ? earlier : channel));
        };
    }

    private static UnaryOperator<Bytes> keepingTheImage(Unit unit) {
        int length = unit.controller.layout().image().inputBytes();
        AtomicReference<Bytes> first = new AtomicReference<>();
        return inputs -> inputs.length() < length
                ? inputs
                : first.updateAndGet(image -> image != null ? image : inputs.slice(0, length))
                        .concat(inputs.slice(length, inputs.length()));
    }
}
