// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.Arrays;

/** The memory between the bus chip and the firmware. The chip answers from it at once; the firmware looks later. */
final class Buffers {
    private static final long LATE_IMAGE_NANOS = 300_000_000;

    /** The time between the firmware's looks. With zero it looks at every telegram. */
    long loopNanos;

    private final Firmware firmware;
    private final byte[] inputs = new byte[244];
    private IoLengths module;
    private boolean exchanging;
    private boolean filled;
    private boolean hadOutputs;
    private long configuredAt;
    private long nextLook;
    private Bytes outputs = Bytes.EMPTY;
    private Waiting waiting = Waiting.NOTHING;

    private enum Waiting {
        NOTHING,
        OUTPUTS,
        CLEARED_OUTPUTS,
        CLEARED_BY_WATCHDOG
    }

    Buffers(Firmware firmware) {
        this.firmware = firmware;
        this.module = firmware.images().get(0);
    }

    IoLengths module() {
        return module;
    }

    boolean isFilled() {
        return filled;
    }

    void enterDataExchange(IoLengths configured, long now) {
        module = configured;
        exchanging = true;
        filled = false;
        hadOutputs = false;
        configuredAt = now;
        outputs = zeros(module.outputBytes());
    }

    void leaveDataExchange() {
        waiting = exchanging ? Waiting.CLEARED_OUTPUTS : waiting;
        exchanging = false;
    }

    /** To be called after {@link #leaveDataExchange}, if that was the watchdog's doing. */
    void watchdogExpired() {
        waiting = waiting == Waiting.CLEARED_OUTPUTS ? Waiting.CLEARED_BY_WATCHDOG : waiting;
    }

    void powerCycle() {
        waiting = Waiting.NOTHING;
        Arrays.fill(inputs, (byte) 0);
    }

    Bytes inputs(long now) {
        if (loopNanos == 0 && !firmware.has(Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY)) {
            fill(now);
        }
        return Bytes.copyOf(inputs, 0, module.inputBytes());
    }

    Bytes outputs() {
        return outputs;
    }

    void setOutputs(Bytes sent) {
        outputs = sent;
        hadOutputs = true;
        firmware.outputsObserver.accept(sent.slice(0, firmware.imageOf(module).outputBytes()));
        waiting = Waiting.OUTPUTS;
    }

    /** Lets the firmware look, if its loop has come round. */
    void advance(long now) {
        if (now < nextLook) {
            return;
        }
        long lookedAt = loopNanos == 0 ? now : nextLook;
        nextLook = loopNanos == 0 ? 0 : now - (now - nextLook) % loopNanos + loopNanos;
        Waiting found = waiting;
        waiting = Waiting.NOTHING;
        if (found == Waiting.OUTPUTS) {
            firmware.takeOutputs(module, outputs, Firmware.Source.TELEGRAM, lookedAt);
        } else if (obeysZeros(found)) {
            Firmware.Source source = found == Waiting.NOTHING ? Firmware.Source.EMPTY_BUFFER : Firmware.Source.LEAVING;
            firmware.takeOutputs(module, zeros(module.outputBytes()), source, lookedAt);
        } else if (found != Waiting.NOTHING && isProcessModule() && firmware.has(Habit.SWITCHES_OFF_ON_LEAVING)) {
            firmware.switchOff(lookedAt);
        }
        boolean reacted = firmware.react(now);
        boolean refills = firmware.has(Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY)
                ? found != Waiting.NOTHING || reacted
                : loopNanos > 0 || !filled;
        if (exchanging && refills) {
            fill(now);
        }
    }

    private boolean obeysZeros(Waiting found) {
        if (found == Waiting.NOTHING) {
            return exchanging && !hadOutputs && isProcessModule() && firmware.has(Habit.APPLIES_EMPTY_BUFFER);
        }
        return firmware.has(Habit.APPLIES_CLEARED_OUTPUTS)
                || (exchanging && firmware.has(Habit.APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE))
                || (found == Waiting.CLEARED_BY_WATCHDOG && firmware.has(Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG));
    }

    private boolean isProcessModule() {
        return !module.equals(Firmware.CHANNEL);
    }

    private void fill(long now) {
        firmware.inputs(module).copyTo(inputs, 0);
        if (firmware.has(Habit.FILLS_IMAGE_LATE) && now - configuredAt < LATE_IMAGE_NANOS) {
            Arrays.fill(inputs, 0, firmware.imageOf(module).inputBytes(), (byte) 0);
        }
        filled = true;
    }

    private static Bytes zeros(int length) {
        return Bytes.copyOf(new byte[length]);
    }
}
