// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What both families' firmware does: it holds the parameters and serves the parameter channel. */
abstract sealed class Firmware permits SingleFirmware, ElotechFirmware {
    static final IoLengths CHANNEL = new IoLengths(8, 8);
    static final int NO_READING = 0x7FFF;

    private static final int READ = 0x10;
    private static final int WRITE = 0x20;
    private static final int STORE = 0x21;
    private static final Set<Integer> TEMPERATURES = Set.of(0x10, 0x13, 0x20, 0x21, 0x22, 0x2B, 0x2C, 0x38, 0x39, 0x93);
    private static final Set<Integer> TENTHS = Set.of(0x11, 0x15, 0x16, 0x17, 0x2D, 0x2E, 0x2F, 0x40, 0x50);

    final String model;
    final List<Loop> loops;
    final Codes codes;
    boolean remote = true;
    int answerLag = 2;
    Consumer<Change> observer = change -> {};
    Consumer<Bytes> outputsObserver = image -> {};
    Set<Habit> habits = Set.of();
    /** How late it acts on the process image, and converts its values to a new unit. */
    long reactionNanos;
    /** True while it acts on the zeros that the bus chip left. */
    boolean clearing;

    /** True while it acts on the zeros of a buffer that has had no outputs yet. */
    boolean obeysEmptyBuffer;

    private record Reaction(long due, Runnable action, boolean survivesPowerCycle) {}

    private final Deque<Reaction> reactions = new ArrayDeque<>();
    private long now;
    private Bytes answer = Bytes.copyOf(new byte[8]);
    private @Nullable Bytes accepted;
    private int cyclesLeft;

    Firmware(String model, List<Loop> loops) {
        this.model = model;
        this.loops = loops;
        this.codes = requireNonNull(Codes.BY_MODEL.get(model));
    }

    /** The process images on offer, the usual one first. */
    abstract List<IoLengths> images();

    abstract Bytes image(int length);

    abstract void takeImage(Bytes outputs);

    /** The parameters that are modes under another name. */
    abstract Map<Integer, Mode> modeCodes();

    abstract int notRemoteError();

    abstract int temperaturePlaces();

    final boolean has(Habit habit) {
        return habits.contains(habit);
    }

    /** Called when the master is gone. */
    void disconnected() {}

    int placesOf(int code) {
        return TEMPERATURES.contains(code) ? temperaturePlaces() : TENTHS.contains(code) ? 1 : 0;
    }

    /** The decimal places of this parameter's value in the process image. */
    abstract int imagePlacesOf(int code);

    /** Whether it ignores these outputs altogether. */
    boolean drops(Bytes image) {
        return false;
    }

    /** In tenths. */
    int read(Loop loop, int code) {
        Mode mode = modeCodes().get(code);
        if (mode != null) {
            return loop.is(mode) ? 10 : 0;
        }
        return switch (code) {
            case Codes.TEMPERATURE -> (int) Math.round(loop.temperature);
            case Codes.ACTIVE_SETPOINT -> loop.activeSetpoint();
            case Codes.OUTPUT -> 10 * loop.outputPercent();
            default -> loop.value(code);
        };
    }

    /** As on the wire. */
    final int raw(Loop loop, int code, int places) {
        if (code == Codes.TEMPERATURE && loop.sensorBroken && !has(Habit.HIDES_SENSOR_BREAK)) {
            return NO_READING;
        }
        return rounded(read(loop, code), places);
    }

    int rawInImage(Loop loop, int code) {
        return raw(loop, code, imagePlacesOf(code));
    }

    static int rounded(int tenths, int places) {
        return places == 1 ? tenths : Math.round(tenths / 10f);
    }

    final boolean offers(IoLengths module) {
        return module.equals(CHANNEL) || images().contains(module) || images().contains(withoutChannel(module));
    }

    final Bytes inputs(IoLengths module) {
        if (images().contains(module)) {
            return image(module.inputBytes());
        }
        return module.equals(CHANNEL)
                ? answer
                : image(withoutChannel(module).inputBytes()).concat(answer);
    }

    /** The part of the module that is its process image. */
    final IoLengths imageOf(IoLengths module) {
        return images().contains(module) ? module : withoutChannel(module);
    }

    /** Where outputs come from. */
    enum Source {
        TELEGRAM,
        LEAVING,
        EMPTY_BUFFER
    }

    final void takeOutputs(IoLengths module, Bytes outputs, Source source, long time) {
        now = time;
        int imageBytes = imageOf(module).outputBytes();
        if (imageBytes > 0) {
            later(false, () -> {
                clearing = source != Source.TELEGRAM;
                obeysEmptyBuffer = source == Source.EMPTY_BUFFER;
                takeImage(outputs.slice(0, imageBytes));
                clearing = false;
                obeysEmptyBuffer = false;
            });
            react(time);
        }
        if (imageBytes < outputs.length() && (imageBytes == 0 || !drops(outputs))) {
            serveChannel(outputs.slice(imageBytes, outputs.length()));
        }
    }

    final void switchOff(long time) {
        now = time;
        later(false, () -> {
            clearing = true;
            if (remote) {
                loops.forEach(loop -> follow(loop, Mode.ON, false));
                loops.forEach(loop -> follow(loop, Mode.COOLING_DOWN, false));
            }
            clearing = false;
        });
    }

    final void later(boolean survivesPowerCycle, Runnable action) {
        reactions.add(new Reaction(now + reactionNanos, action, survivesPowerCycle));
    }

    /** Does what is due, and returns whether there was anything. */
    final boolean react(long time) {
        boolean any = false;
        for (; !reactions.isEmpty() && reactions.getFirst().due() <= time; any = true) {
            reactions.removeFirst().action().run();
        }
        return any;
    }

    private void serveChannel(Bytes request) {
        if (accepted == null && request.unsigned(0) != answer.unsigned(0)) {
            accepted = request;
            cyclesLeft = answerLag;
        }
        if (accepted != null && cyclesLeft-- == 0) {
            answer = accepted.slice(0, 4).concat(execute(accepted));
            accepted = null;
        }
    }

    private static IoLengths withoutChannel(IoLengths module) {
        return new IoLengths(module.outputBytes() - CHANNEL.outputBytes(), module.inputBytes() - CHANNEL.inputBytes());
    }

    private Bytes execute(Bytes request) {
        int zone = request.unsigned(1);
        int command = request.unsigned(2);
        int code = request.unsigned(4);
        if (command != READ && command != WRITE && command != STORE) {
            return status(0x03);
        }
        if (zone < 1 || zone > loops.size()) {
            return status(0x05);
        }
        if (!codes.has(code)) {
            return status(0x08);
        }
        Loop loop = loops.get(zone - 1);
        if (command == READ) {
            int raw = raw(loop, code, placesOf(code));
            return Bytes.of(code, raw >> 8, raw, placesOf(code));
        }
        if (codes.readOnly().contains(code)) {
            return status(0x06);
        }
        if (!remote) {
            return status(notRemoteError());
        }
        int tenths = request.signed16(5) * (placesOf(code) == 1 ? 1 : 10);
        boolean setpoint = code == Codes.SETPOINT || code == Codes.SECOND_SETPOINT;
        if (request.unsigned(7) != placesOf(code)
                || (setpoint ? !loop.allowsSetpoint(tenths) : Math.abs(tenths) > 9990)) {
            return status(0x04);
        }
        write(loop, code, tenths);
        if (command == STORE) {
            store(loop, code);
        }
        return status(0x00);
    }

    private static Bytes status(int code) {
        return Bytes.of(code, 0, 0, 0);
    }

    /** Returns whether the value is new. */
    boolean write(Loop loop, int code, int tenths) {
        Mode mode = modeCodes().get(code);
        if (mode != null) {
            return follow(loop, mode, tenths != 0);
        }
        if (loop.value(code) == tenths) {
            return false;
        }
        loop.values.put(code, tenths);
        observer.accept(new Change.OfParameter(loop.number, code, tenths / 10.0));
        if ((has(Habit.LIMITS_MOVE_SETPOINT) || has(Habit.CLAMPS_SETPOINT))
                && (code == Codes.LOWEST_SETPOINT || code == Codes.HIGHEST_SETPOINT)) {
            write(loop, Codes.SETPOINT, loop.nearestSetpoint(loop.value(Codes.SETPOINT)));
        }
        return true;
    }

    /** Sets a value as the operator does. */
    void enter(Loop loop, int code, int tenths) {
        loop.values.put(code, tenths);
    }

    final void store(Loop loop, int code) {
        loop.eeprom.put(code, read(loop, code));
        observer.accept(new Change.Stored(loop.number, code));
    }

    /** Applies a bit that works by its level. Returns whether it changed the mode. */
    final boolean follow(Loop loop, Mode mode, boolean active) {
        if (loop.is(mode) == active) {
            return false;
        }
        loop.set(mode, active);
        observer.accept(new Change.OfMode(loop.number, mode, active));
        return true;
    }

    /** Applies the tuning bit: a rising edge starts, zero aborts. */
    final void followTuning(Loop loop, boolean bit, boolean rose) {
        if (rose || !bit) {
            follow(loop, Mode.TUNING, bit);
        }
    }

    /** Returns whether the setpoint changed. */
    final boolean takeSetpoint(Loop loop, int tenths) {
        loop.setpointRefused = !loop.allowsSetpoint(tenths);
        return (!loop.setpointRefused || has(Habit.CLAMPS_SETPOINT))
                && write(loop, Codes.SETPOINT, loop.nearestSetpoint(tenths));
    }

    /** Firmware that allows setpoints below zero must know the sign. */
    final int setpointAt(Bytes outputs, int offset) {
        return has(Habit.READS_SETPOINT_UNSIGNED) && loops.get(0).value(Codes.LOWEST_SETPOINT) >= 0
                ? outputs.unsigned16(offset)
                : outputs.signed16(offset);
    }

    final void powerCycle() {
        answer = Bytes.copyOf(new byte[8]);
        accepted = null;
        reactions.removeIf(reaction -> !reaction.survivesPowerCycle());
        loops.forEach(Loop::powerCycle);
    }

    static int bit(boolean set, int position) {
        return set ? 1 << position : 0;
    }
}
