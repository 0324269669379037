// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One simulated controller, as its operator sees it. Any thread may use it. It starts switched on and in remote mode,
 * and shows temperatures in tenths of a degree.
 */
public final class SimulatedController {
    private final Ticker ticker;
    private final Firmware firmware;
    private final Slave slave;
    private long advancedTo;

    SimulatedController(String model, int zones, BaudRate baudRate, Ticker ticker) {
        if (!Codes.BY_MODEL.containsKey(model) || zones < 1 || zones > 16) {
            throw new IllegalArgumentException("the simulator has the models %s with 1 to 16 zones, not %s with %d"
                    .formatted(new TreeSet<>(Codes.BY_MODEL.keySet()), model, zones));
        }
        this.ticker = ticker;
        this.firmware = model.startsWith("r") ? new ElotechFirmware(model, zones) : new SingleFirmware(model);
        this.slave = new Slave(firmware, baudRate);
        this.advancedTo = ticker.nanos();
    }

    public synchronized double parameter(int zone, int code) {
        return firmware.read(loop(zone), code) / 10.0;
    }

    /** Sets a value at the keypad. For switches use {@link #setMode}. */
    public synchronized void setParameter(int zone, int code, double value) {
        firmware.enter(loop(zone), code, (int) Math.round(value * 10));
    }

    /** The value as the parameter channel shows it, with its decimal places. */
    public synchronized BigDecimal shown(int zone, int code) {
        int places = firmware.placesOf(code);
        return BigDecimal.valueOf(firmware.raw(loop(zone), code, places), places);
    }

    /** The value with the decimal places that it has in the process image. */
    public synchronized BigDecimal shownInImage(int zone, int code) {
        return BigDecimal.valueOf(firmware.rawInImage(loop(zone), code), firmware.imagePlacesOf(code));
    }

    /** Whether the zone's flag for a rejected setpoint has been up since this time of the bus's ticker. */
    public synchronized boolean hasRejectedSetpointSince(int zone, long time) {
        return loop(zone).setpointRefused || loop(zone).refusedAt >= time;
    }

    /** What the master last had written to the EEPROM, or null if nothing. */
    public synchronized @Nullable Double stored(int zone, int code) {
        Integer tenths = loop(zone).eeprom.get(code);
        return tenths == null ? null : tenths / 10.0;
    }

    public synchronized boolean is(int zone, Mode mode) {
        return loop(zone).is(mode);
    }

    public synchronized void setMode(int zone, Mode mode, boolean active) {
        loop(zone).set(mode, active);
    }

    public synchronized boolean isRemote() {
        return firmware.remote;
    }

    public synchronized void setRemote(boolean remote) {
        advance();
        firmware.remote = remote;
    }

    /** Pins the temperature, in place of the thermal model. */
    public synchronized void holdTemperature(int zone, double degrees) {
        Loop loop = loop(zone);
        loop.temperature = degrees * 10;
        loop.temperatureHeld = true;
    }

    /**
     * SINGLE: the process image carries an external sensor at this temperature, as an SSC's menu allows, while the
     * parameter stays that of the sensor by which it controls. Null ends that.
     */
    public synchronized void showExternalSensor(@Nullable Double degrees) {
        if (!(firmware instanceof SingleFirmware unit)) {
            throw new IllegalStateException("the " + firmware.model + " has no external sensor");
        }
        unit.shownSensor = degrees == null ? null : (int) Math.round(degrees * 10);
    }

    public synchronized void setSensorBroken(int zone, boolean broken) {
        loop(zone).sensorBroken = broken;
    }

    /** Sets the raw alarm bits. On a SINGLE unit the second alarm byte is the high one. */
    public synchronized void setAlarmBits(int zone, int bits) {
        loop(zone).alarmBits = bits;
    }

    /** Elotech: raises the zone's system error and tuning error, which stay until the master clears them. */
    public synchronized void raiseErrors(int zone) {
        loop(zone).errorBits = 0x90;
    }

    public synchronized boolean hasErrors(int zone) {
        return loop(zone).errorBits != 0;
    }

    /** The actual value from the bus on which an SSC controls, or null while it uses a sensor. */
    public synchronized @Nullable Double busTemperature() {
        advance();
        return firmware instanceof SingleFirmware unit && unit.busTemperature != null
                ? unit.busTemperature / 10.0
                : null;
    }

    /** Reports every change that the master causes, on the master's thread. */
    public synchronized void observe(Consumer<Change> observer) {
        firmware.observer = observer;
    }

    /** Reports the process outputs of every Data_Exchange, on the master's thread. The parameter module has none. */
    public synchronized void observeOutputs(Consumer<Bytes> observer) {
        firmware.outputsObserver = observer;
    }

    /** Ends tuning, evacuation and cool-down, and resets the bus interface. Settings stay. */
    public synchronized void powerCycle() {
        advance();
        slave.reset();
        slave.buffers.powerCycle();
        firmware.powerCycle();
    }

    /** Drops out of data exchange and forgets its master, while the process runs on. */
    public synchronized void resetBusInterface() {
        advance();
        slave.resetByItself();
    }

    /** False cuts the cable to this controller. */
    public synchronized void setConnected(boolean connected) {
        slave.answers = connected;
    }

    public synchronized void setServesReadInputs(boolean serves) {
        slave.servesReadInputs = serves;
    }

    /** Replaces the controller's habits. It starts with none. */
    public synchronized void setHabits(Set<Habit> habits) {
        firmware.habits = habits.isEmpty() ? Set.of() : EnumSet.copyOf(habits);
    }

    /** The time between the firmware's looks at its bus chip. With zero, the default, it sees every telegram. */
    public synchronized void setFirmwareLoop(Duration loop) {
        slave.buffers.loopNanos = loop.toNanos();
    }

    /** How late the firmware acts on the process outputs that it has seen, and converts its values to a new unit. */
    public synchronized void setReactionTime(Duration time) {
        firmware.reactionNanos = time.toNanos();
    }

    /** For an observer: whether the change comes from the zeros that the bus chip leaves, and not from a telegram. */
    public synchronized boolean isClearingOutputs() {
        return firmware.clearing;
    }

    /** For an observer: whether those zeros are the ones that a process module starts with. */
    public synchronized boolean isObeyingEmptyBuffer() {
        return firmware.obeysEmptyBuffer;
    }

    /** How often a master has ended a module with process outputs, or tried to just as a reset had done so. */
    public synchronized long processModuleExits() {
        return slave.processModuleExits;
    }

    /** The cycles that the parameter channel takes beyond the least. */
    public synchronized void setAnswerLag(int cycles) {
        firmware.answerLag = cycles;
    }

    /** Announces a diagnosis, and shows these flags in all until the next call. */
    public synchronized void forceDiagnosis(Set<Diagnosis.Flag> flags) {
        slave.forcedFlags = Set.copyOf(flags);
        slave.diagnosisWaiting = true;
    }

    /** Gives the station to another master, until it is reset. */
    public synchronized void lockTo(int master) {
        slave.resetByItself();
        slave.lockTo(master);
    }

    public synchronized boolean isOwned() {
        advance();
        return slave.isOwned();
    }

    public synchronized long watchdogTrips() {
        return slave.watchdogTrips;
    }

    public int identNumber() {
        return slave.identNumber;
    }

    synchronized @Nullable Telegram handle(Frame request) {
        advance();
        Telegram reply = slave.handle(request, advancedTo);
        slave.buffers.advance(advancedTo);
        return reply;
    }

    private Loop loop(int zone) {
        advance();
        return firmware.loops.get(zone - 1);
    }

    private void advance() {
        long now = ticker.nanos();
        if (now > advancedTo) {
            double seconds = (now - advancedTo) / 1e9;
            advancedTo = now;
            for (Loop loop : firmware.loops) {
                loop.refusedAt = loop.setpointRefused ? now : loop.refusedAt;
                loop.advance(seconds);
            }
            slave.checkWatchdog(now);
            slave.buffers.advance(now);
            // The flag may go up now, and down with the next telegram at the same instant.
            firmware.loops.forEach(loop -> loop.refusedAt = loop.setpointRefused ? now : loop.refusedAt);
        }
    }
}
