// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts telegrams into words, for traces. */
public final class TelegramText {
    private TelegramText() {}

    /** One line, such as {@code 1 > 5 Chk_Cfg request (FC 7D) 22 1f 10: 3 bytes out, 17 in}. */
    public static String describe(Telegram telegram) {
        if (telegram instanceof Telegram.Token token) {
            return token.source() + " > " + token.destination() + " token";
        }
        if (!(telegram instanceof Frame frame)) {
            return "short acknowledgement";
        }
        return "%s > %s %s (FC %02X) %s%s"
                .formatted(
                        frame.source(), frame.destination(), kind(frame), frame.control(), frame.data(), meaning(frame))
                .strip();
    }

    private static String kind(Frame frame) {
        Service service = frame.service();
        if (frame.isRequest()) {
            return service != null ? service + " request" : "request to SAP " + frame.destinationSap();
        }
        if (service == null) {
            return "reply: " + FunctionCode.describeReply(frame.function());
        }
        return service + (frame.function() == FunctionCode.DATA ? " reply" : " reply, diagnosis waiting");
    }

    private static String meaning(Frame frame) {
        Service service = frame.service();
        if (service == null || frame.data().isEmpty()) {
            return "";
        }
        return switch (service) {
            case DIAGNOSIS -> ": " + Objects.toString(Diagnosis.decode(frame.data()), "too short");
            case SET_PARAMETERS -> ": " + parameters(SlaveParameters.decode(frame.data()));
            case GET_CONFIG, CHECK_CONFIG -> ": " + lengths(frame.data());
            case GLOBAL_CONTROL -> (frame.data().unsigned(0) & 0x02) != 0 ? ": Clear" : ": Operate";
            default -> "";
        };
    }

    private static String parameters(@Nullable SlaveParameters parameters) {
        if (parameters == null) {
            return "too short";
        }
        return "%s, ident 0x%04X, watchdog %s"
                .formatted(
                        parameters.claim().name().toLowerCase(Locale.ROOT),
                        parameters.identNumber(),
                        parameters.watchdog().isZero()
                                ? "off"
                                : parameters.watchdog().toMillis() + " ms");
    }

    private static String lengths(Bytes config) {
        try {
            return IoLengths.of(config).toString();
        } catch (IllegalArgumentException e) {
            return String.valueOf(e.getMessage());
        }
    }
}
