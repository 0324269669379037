package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.SlaveParameters;
import io.github.singledp.dp.telegram.Telegram;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The DP side of a simulated controller: start-up, ownership, watchdog and frame count. */
final class Slave {
    private enum State {
        WAIT_PARAMETERS,
        WAIT_CONFIG,
        EXCHANGE
    }

    final int identNumber;
    boolean servesReadInputs = true;
    boolean answers = true;
    /** Shown in every diagnosis. Prm_Fault and Cfg_Fault also make the slave refuse that step. */
    Set<Flag> forcedFlags = Set.of();

    boolean diagnosisWaiting;
    long watchdogTrips;

    private final Firmware firmware;
    private State state = State.WAIT_PARAMETERS;
    private IoLengths module;
    private int master = Diagnosis.NO_MASTER;
    private @Nullable Flag fault;
    private long watchdogNanos;
    private long heardAt;
    private @Nullable Frame lastRequest;
    private @Nullable Telegram lastReply;

    Slave(Firmware firmware) {
        this.firmware = firmware;
        this.identNumber = 0xF000 | (firmware.model.hashCode() & 0xFFF);
        this.module = firmware.images().get(0);
    }

    boolean isOwned() {
        return master != Diagnosis.NO_MASTER;
    }

    void reset() {
        state = State.WAIT_PARAMETERS;
        master = Diagnosis.NO_MASTER;
        fault = null;
        watchdogNanos = 0;
        lastRequest = null;
        firmware.disconnected();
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
        }
    }

    @Nullable
    Telegram handle(Frame request, long now) {
        if (!answers) {
            return null;
        }
        if (request.source() == master) {
            heardAt = now;
        }
        if (request.service() == Service.FDL_STATUS) {
            return request.reply(FunctionCode.OK);
        }
        boolean retry = lastRequest != null
                && (request.control() & FunctionCode.COUNT_VALID) != 0
                && lastRequest.source() == request.source()
                && ((lastRequest.control() ^ request.control()) & FunctionCode.COUNT_BIT) == 0;
        if (!retry) {
            lastReply = serve(request, now);
            lastRequest = request;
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
        return switch (service) {
            case DIAGNOSIS -> request.reply(FunctionCode.DATA, diagnosis().encode());
            case GET_CONFIG -> request.reply(FunctionCode.DATA, module.identifiers());
            case SET_PARAMETERS -> setParameters(request, now);
            case CHECK_CONFIG -> checkConfig(request);
            case READ_INPUTS ->
                exchanging && servesReadInputs ? request.reply(FunctionCode.DATA, firmware.inputs(module)) : refusal;
            case DATA_EXCHANGE -> exchanging && request.source() == master ? exchange(request) : refusal;
            default -> refusal;
        };
    }

    private Diagnosis diagnosis() {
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
        if (watchdogNanos > 0) {
            flags.add(Flag.WATCHDOG_ON);
        }
        return new Diagnosis(flags, master, identNumber, Bytes.EMPTY);
    }

    private Telegram setParameters(Frame request, long now) {
        SlaveParameters parameters = SlaveParameters.decode(request.data());
        if (!isOwned() || master == request.source()) {
            if (parameters == null
                    || parameters.identNumber() != identNumber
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

    private Telegram checkConfig(Frame request) {
        if (master == request.source()) {
            IoLengths wanted = lengthsOf(request.data());
            if (wanted != null && firmware.offers(wanted) && !forcedFlags.contains(Flag.CONFIG_FAULT)) {
                module = wanted;
                state = State.EXCHANGE;
            } else {
                reset();
                fault = Flag.CONFIG_FAULT;
            }
        }
        return new Telegram.ShortAck();
    }

    private static @Nullable IoLengths lengthsOf(Bytes config) {
        try {
            return IoLengths.of(config);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    /** Answers from the input buffer first, as a slave's chip does, and then looks at the outputs. */
    private Telegram exchange(Frame request) {
        if (request.data().length() != module.outputBytes()) {
            reset();
            return request.reply(FunctionCode.NO_SERVICE);
        }
        Bytes inputs = firmware.inputs(module);
        firmware.takeOutputs(module, request.data());
        return request.reply(diagnosisWaiting ? FunctionCode.DATA_AND_DIAGNOSIS : FunctionCode.DATA, inputs);
    }
}
