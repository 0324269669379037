// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.SlaveParameters;
import io.github.singledp.dp.telegram.Telegram;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The DP side of a simulated controller: start-up, ownership, watchdog and frame count. */
final class Slave {
    private enum State {
        WAIT_PARAMETERS,
        WAIT_CONFIG,
        EXCHANGE
    }

    private static final Set<Service> OPTIONAL =
            EnumSet.of(Service.GET_CONFIG, Service.READ_INPUTS, Service.READ_OUTPUTS);
    private static final Bytes DPV1_STATUS = Bytes.of(0, 0, 0);
    private static final int CONSISTENT = 0x80;

    final int identNumber;
    boolean servesReadInputs = true;
    boolean answers = true;
    /** Shown in every diagnosis. Prm_Fault and Cfg_Fault also make the slave refuse that step. */
    Set<Flag> forcedFlags = Set.of();

    boolean diagnosisWaiting;
    long watchdogTrips;

    long processModuleExits;
    final Buffers buffers;

    private final Firmware firmware;
    private final BaudSearch baudSearch;
    private State state = State.WAIT_PARAMETERS;

    private int master = Diagnosis.NO_MASTER;
    private @Nullable Flag fault;
    private long watchdogNanos;
    private long heardAt;
    /** A reset has ended a process module, and no reply has told the master yet. */
    private boolean resetUntold;

    private @Nullable Frame lastRequest;
    private @Nullable Telegram lastReply;

    Slave(Firmware firmware, BaudRate baudRate) {
        this.firmware = firmware;
        this.identNumber = 0xF000 | (firmware.model.hashCode() & 0xFFF);
        this.buffers = new Buffers(firmware);
        this.baudSearch = new BaudSearch(baudRate);
    }

    boolean isOwned() {
        return master != Diagnosis.NO_MASTER;
    }

    void reset() {
        buffers.leaveDataExchange();
        state = State.WAIT_PARAMETERS;
        master = Diagnosis.NO_MASTER;
        fault = null;
        watchdogNanos = 0;
        lastRequest = null;
        firmware.disconnected();
    }

    void resetByItself() {
        boolean inProcessModule = isInProcessModule();
        reset();
        resetUntold |= inProcessModule;
    }

    private boolean isInProcessModule() {
        return state == State.EXCHANGE && !buffers.module().equals(Firmware.CHANNEL);
    }

    void lockTo(int otherMaster) {
        reset();
        state = State.WAIT_CONFIG;
        master = otherMaster;
    }

    void checkWatchdog(long now) {
        if (watchdogNanos > 0 && now - heardAt > watchdogNanos) {
            watchdogTrips++;
            reset();
            buffers.watchdogExpired();
        }
    }

    @Nullable
    Telegram handle(Frame request, long now) {
        boolean searching = firmware.has(Habit.SEARCHES_BAUD_RATE);
        if (!answers || (searching && !baudSearch.hears(watchdogNanos > 0, now))) {
            return null;
        }
        if (request.source() == master) {
            heardAt = now;
        }
        resetUntold &= request.service() == Service.SET_PARAMETERS;
        if (request.service() == Service.FDL_STATUS) {
            return request.reply(FunctionCode.OK);
        }
        if (firmware.has(Habit.IGNORES_OPTIONAL_SERVICES) && OPTIONAL.contains(request.service())) {
            if (firmware.has(Habit.COUNTS_IGNORED_REQUESTS)) {
                lastRequest = request;
                lastReply = null;
            }
            return null;
        }
        boolean retry = lastRequest != null
                && (request.control() & FunctionCode.COUNT_VALID) != 0
                && lastRequest.source() == request.source()
                && ((lastRequest.control() ^ request.control()) & FunctionCode.COUNT_BIT) == 0;
        if (!retry) {
            lastReply = serve(request, now);
            lastRequest = request;
            resetUntold = false;
        }
        return lastReply;
    }

    private Telegram serve(Frame request, long now) {
        Service service = request.service();
        Telegram refusal = request.reply(FunctionCode.NO_SERVICE);
        if (service == null) {
            return refusal;
        }
        boolean exchanging = state == State.EXCHANGE;
        if (exchanging
                && firmware.has(Habit.IGNORES_UNLOCK)
                && (service == Service.SET_PARAMETERS || service == Service.CHECK_CONFIG)) {
            return new Telegram.ShortAck();
        }
        return switch (service) {
            case DIAGNOSIS ->
                request.reply(FunctionCode.DATA, diagnosis(request).encode());
            case GET_CONFIG -> request.reply(FunctionCode.DATA, config(buffers.module()));
            case SET_PARAMETERS -> setParameters(request, now);
            case CHECK_CONFIG -> checkConfig(request, now);
            case READ_INPUTS ->
                exchanging && servesReadInputs ? request.reply(FunctionCode.DATA, buffers.inputs(now)) : refusal;
            case READ_OUTPUTS ->
                exchanging && servesReadInputs ? request.reply(FunctionCode.DATA, buffers.outputs()) : refusal;
            case DATA_EXCHANGE -> exchanging && request.source() == master ? exchange(request, now) : refusal;
            default -> refusal;
        };
    }

    private Diagnosis diagnosis(Frame request) {
        if (firmware.has(Habit.DIAGNOSES_BY_FRAME_COUNT) && (request.control() & FunctionCode.COUNT_VALID) == 0) {
            return new Diagnosis(
                    Set.of(Flag.NOT_READY, Flag.PARAMETERS_REQUIRED), Diagnosis.NO_MASTER, identNumber, Bytes.EMPTY);
        }
        Set<Flag> flags = new HashSet<>(forcedFlags);
        diagnosisWaiting = false;
        if (fault != null) {
            flags.add(fault);
        }
        if (state != State.EXCHANGE) {
            flags.add(Flag.NOT_READY);
        }
        if (state == State.WAIT_PARAMETERS) {
            flags.add(Flag.PARAMETERS_REQUIRED);
        }
        if (isUnfilled()) {
            flags.add(Flag.STATIC_DIAGNOSIS);
        }
        if (watchdogNanos > 0) {
            flags.add(Flag.WATCHDOG_ON);
        }
        return new Diagnosis(
                flags, firmware.has(Habit.NAMES_NO_MASTER) ? Diagnosis.NO_MASTER : master, identNumber, Bytes.EMPTY);
    }

    private Telegram setParameters(Frame request, long now) {
        SlaveParameters parameters = SlaveParameters.decode(request.data());
        boolean mayConfigure = !isOwned() || master == request.source();
        processModuleExits += (mayConfigure && isInProcessModule()) || resetUntold ? 1 : 0;
        if (mayConfigure) {
            if (parameters == null
                    || parameters.identNumber() != identNumber
                    || (firmware.has(Habit.NEEDS_DPV1_STATUS)
                            && !parameters.userData().equals(DPV1_STATUS))
                    || forcedFlags.contains(Flag.PARAMETER_FAULT)) {
                reset();
                fault = Flag.PARAMETER_FAULT;
            } else if (parameters.claim() == SlaveParameters.Claim.UNLOCK) {
                reset();
            } else if (parameters.claim() == SlaveParameters.Claim.LOCK) {
                lockTo(request.source());
                watchdogNanos = parameters.watchdog().toNanos();
                heardAt = now;
            }
        }
        return new Telegram.ShortAck();
    }

    private Telegram checkConfig(Frame request, long now) {
        if (master == request.source()) {
            IoLengths wanted = lengthsOf(request.data());
            if (wanted != null
                    && firmware.offers(wanted)
                    && (!firmware.has(Habit.COMPARES_CONFIG_EXACTLY)
                            || request.data().equals(config(wanted)))
                    && !forcedFlags.contains(Flag.CONFIG_FAULT)) {
                buffers.enterDataExchange(wanted, now);
                state = State.EXCHANGE;
            } else {
                reset();
                fault = Flag.CONFIG_FAULT;
            }
        }
        return new Telegram.ShortAck();
    }

    private Bytes config(IoLengths module) {
        if (!firmware.has(Habit.COMPARES_CONFIG_EXACTLY)) {
            return module.identifiers();
        }
        IoLengths image = firmware.imageOf(module);
        Bytes plain = image.identifiers();
        Bytes consistent = Bytes.of(IntStream.range(0, plain.length())
                .map(at -> plain.unsigned(at) | CONSISTENT)
                .toArray());
        return image.equals(module) ? consistent : consistent.concat(Bytes.of(0xB7));
    }

    private boolean isUnfilled() {
        return state == State.EXCHANGE && !buffers.isFilled() && firmware.has(Habit.REPORTS_STATIC_DIAGNOSIS);
    }

    private static @Nullable IoLengths lengthsOf(Bytes config) {
        try {
            return IoLengths.of(config);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** Answers from the input buffer, as a slave's chip does. */
    private Telegram exchange(Frame request, long now) {
        if (request.data().length() != buffers.module().outputBytes()) {
            reset();
            return request.reply(FunctionCode.NO_SERVICE);
        }
        Bytes inputs = buffers.inputs(now);
        buffers.setOutputs(request.data());
        return request.reply(
                diagnosisWaiting || isUnfilled() ? FunctionCode.DATA_AND_DIAGNOSIS : FunctionCode.DATA, inputs);
    }
}
