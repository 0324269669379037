// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramText;
import java.time.Duration;

/**
 * Why a station is not in data exchange.
 *
 * @param message the cause and the cure, in plain words
 */
public record Fault(Kind kind, String message) {
    /** The causes. The first three hit every station of a bus. */
    public enum Kind {
        PORT,
        OTHER_MASTER,
        NOISE,
        SILENCE,
        GARBAGE,
        LEFT_DATA_EXCHANGE,
        WATCHDOG,
        NOT_READY,
        STATIC_DIAGNOSIS,
        PARAMETERS_REFUSED,
        CONFIG_REFUSED,
        LOCKED,
        WRONG_IDENT,
        UNEXPECTED_REPLY,
        NOT_POLLED,
        INTERNAL
    }

    static Fault otherMaster(int address) {
        return new Fault(
                Kind.OTHER_MASTER,
                "another master (address " + address + ") is active on this bus; stop it, or use listenOnly=true");
    }

    static Fault noise(BaudRate baudRate) {
        return new Fault(
                Kind.NOISE,
                "the line carries bytes that are no telegrams at " + baudRate
                        + " baud; look for a master at another baud rate, swapped A and B wires, or missing termination");
    }

    static Fault silence(int address, BaudRate baudRate) {
        return new Fault(
                Kind.SILENCE,
                "no reply from station " + address + "; check its power, its address, its protocol setting, the cable,"
                        + " and that both it and the adapter can do " + baudRate + " baud");
    }

    static Fault ignored(int address, Service service, BaudRate baudRate) {
        return new Fault(
                Kind.SILENCE,
                "no reply from station " + address + " to " + service + ", although it answers other requests;"
                        + " raise replyTimeout, and check the model and that the adapter keeps " + baudRate
                        + " baud exactly");
    }

    static Fault paused(long nanos) {
        return new Fault(
                Kind.NOT_POLLED,
                "the station was not polled for " + Duration.ofNanos(nanos).toSeconds()
                        + " s, so its state is read anew; if this recurs, look for what stalls this computer");
    }

    static Fault garbage(int address) {
        return new Fault(
                Kind.GARBAGE,
                "garbled replies from station " + address
                        + "; check the baud rate, the termination, and that no two stations share the address");
    }

    static Fault leftDataExchange(String sign) {
        return new Fault(
                Kind.LEFT_DATA_EXCHANGE,
                "the station left data exchange (" + sign + "), as after a power cycle or reset; taking it over again");
    }

    static Fault watchdog(Duration watchdog) {
        return new Fault(
                Kind.WATCHDOG,
                "the station was not polled for longer than its watchdog of " + watchdog.toMillis()
                        + " ms; if this recurs, look for what stalls this computer, or raise watchdog");
    }

    static Fault unanswered(int address, long nanos) {
        return new Fault(
                Kind.SILENCE,
                "no reply from station " + address + " for "
                        + Duration.ofNanos(nanos).toMillis()
                        + " ms; check its power, the cable and its plugs, and the termination");
    }

    static Fault notReady(Diagnosis diagnosis) {
        return diagnosis.has(Diagnosis.Flag.STATIC_DIAGNOSIS)
                ? new Fault(
                        Kind.STATIC_DIAGNOSIS,
                        "the station reports that it has no valid data (Stat_Diag); look at its display")
                : new Fault(Kind.NOT_READY, "the station reports that it is not ready; wait until it has started up");
    }

    static Fault locked(int master) {
        return new Fault(
                Kind.LOCKED,
                "the station is locked by master " + master + "; release it there, or power-cycle the station");
    }

    static Fault namesNoMaster() {
        return new Fault(
                Kind.UNEXPECTED_REPLY,
                "the station takes its set-up but never names its master in its diagnosis, so it cannot be told whose it is; ask its vendor for firmware that does");
    }

    static Fault ignoresUnlock() {
        return new Fault(
                Kind.UNEXPECTED_REPLY,
                "the station ignores an unlock and stays in its old module; power-cycle it, and use module=parameter, which never changes the module");
    }

    static Fault wrongIdent(int actual, int expected) {
        return new Fault(
                Kind.WRONG_IDENT,
                "wrong ident number: the station has 0x%04X, the GSD file is for 0x%04X; use this device's file"
                        .formatted(actual, expected));
    }

    static Fault unexpected(Service service, Telegram reply) {
        return new Fault(
                Kind.UNEXPECTED_REPLY,
                "the station answered %s with '%s'; check that it is a DP slave of the stated model"
                        .formatted(service, TelegramText.describe(reply)));
    }
}
