package io.github.singledp.dp.master;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.SlaveParameters.Claim;
import io.github.singledp.dp.telegram.Telegram;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The master's state machine for one slave. It says what to send next and takes the outcome; it does no I/O. */
final class Station {
    private static final long PROBE_INTERVAL = Duration.ofSeconds(1).toNanos();
    private static final long READY_POLL = Duration.ofMillis(10).toNanos();
    /** A slave's diagnosis may still show the last attempt's fault while its firmware checks the new one. */
    private static final long FAULT_PATIENCE = Duration.ofMillis(100).toNanos();

    private static final long QUIET_PATIENCE = Duration.ofSeconds(1).toNanos();
    private static final long READY_PATIENCE = Duration.ofSeconds(10).toNanos();
    /** Addresses, service access points and delimiters. */
    private static final int FRAMING_BYTES = 11;

    private static final int USUAL_DIAGNOSIS_BYTES = 35;

    private enum Phase {
        PROBE,
        INSPECT,
        GET_CONFIG,
        /** Takes a station that is already ours out of data exchange, so that it accepts another module. */
        UNLOCK,
        SET_PARAMETERS,
        CHECK_CONFIG,
        VERIFY,
        RUN,
        DIAGNOSE,
        FAREWELL,
        RELEASE,
        GONE
    }

    final int address;
    final Device device;
    final StationStatistics statistics;
    private final BusSettings bus;
    private final Setup setup;
    private final Supplier<Duration> watchdogs;

    private Phase phase = Phase.PROBE;
    private IoLengths module;
    private Duration watchdog = Duration.ZERO;
    private int control = FunctionCode.FIRST_REQUEST;
    private @Nullable Frame pending;
    private int misses;
    private boolean garbled;
    private boolean knownAbsent;
    private boolean owned;
    private long due;
    private long lastReplyAt;
    private long checkedAt;
    private long nextRestart;
    /** In DIAGNOSE: inputs that wait to be shown valid, or null after a refused Rd_Inp. In FAREWELL: the outputs. */
    private @Nullable Bytes held;

    Station(
            StationSettings settings,
            BusSettings bus,
            Device device,
            StationStatistics statistics,
            Supplier<Duration> watchdogs) {
        this.address = settings.address();
        this.bus = bus;
        this.device = device;
        this.statistics = statistics;
        this.setup = new Setup(settings);
        this.watchdogs = watchdogs;
        this.module = device.module();
    }

    long due() {
        return due;
    }

    /** Whether the next request is likely to meet silence. */
    boolean isAbsent() {
        return phase == Phase.PROBE;
    }

    boolean isRetrying() {
        return pending != null;
    }

    boolean isHurried() {
        return phase != Phase.RUN || pending != null || device.isHurried();
    }

    boolean isGone() {
        return phase == Phase.GONE;
    }

    /** How long the slave may take for its reply to the pending request. */
    long replyNanos() {
        int data = phase == Phase.PROBE ? 0 : phase == Phase.RUN ? module.inputBytes() : USUAL_DIAGNOSIS_BYTES;
        return bus.baudRate().characterNanos(FRAMING_BYTES + data)
                + bus.baudRate().bitNanos(Math.max(bus.minTsdr(), setup.maxTsdr(bus.baudRate())));
    }

    /** How long the promptest reply to a Data_Exchange takes. Zero for other requests. */
    long promptNanos() {
        return phase == Phase.RUN
                ? bus.baudRate().bitNanos(bus.minTsdr())
                        + bus.baudRate().characterNanos(Frame.length(module.inputBytes()))
                : 0;
    }

    /** What one exchange takes on the wire. */
    long exchangeNanos() {
        return bus.baudRate().characterNanos(2 * FRAMING_BYTES + module.outputBytes() + module.inputBytes());
    }

    /** The request to send. After a miss it is the same again, with the same frame count bit. */
    Frame request(long now) {
        if (pending == null) {
            pending = newRequest(now);
        } else {
            statistics.retries.incrementAndGet();
        }
        return pending;
    }

    private Frame newRequest(long now) {
        if (phase == Phase.RUN) {
            device.prepare(now);
            phase = device.module().equals(module) ? Phase.RUN : Phase.UNLOCK;
        }
        return switch (phase) {
            // A station that hears us but is not heard would keep its last outputs, as probes feed its watchdog.
            case PROBE ->
                knownAbsent && owned ? parameters(Claim.UNLOCK) : Frame.statusRequest(address, bus.masterAddress());
            case INSPECT, VERIFY, DIAGNOSE -> frame(Service.DIAGNOSIS, Bytes.EMPTY);
            case GET_CONFIG -> frame(Service.GET_CONFIG, Bytes.EMPTY);
            case UNLOCK, RELEASE -> parameters(Claim.UNLOCK);
            case SET_PARAMETERS -> {
                module = device.module();
                watchdog = watchdogs.get();
                owned = true;
                yield parameters(Claim.LOCK);
            }
            case CHECK_CONFIG -> frame(Service.CHECK_CONFIG, setup.config(module));
            case RUN -> {
                Bytes outputs = device.outputs(now);
                yield outputs == null ? frame(Service.READ_INPUTS, Bytes.EMPTY) : frame(Service.DATA_EXCHANGE, outputs);
            }
            case FAREWELL -> frame(Service.DATA_EXCHANGE, requireNonNull(held));
            case GONE -> throw new IllegalStateException("station " + address + " has left");
        };
    }

    private Frame parameters(Claim claim) {
        return frame(
                Service.SET_PARAMETERS,
                setup.parameters(claim, module, watchdog, bus.minTsdr()).encode());
    }

    private Frame frame(Service service, Bytes data) {
        return Frame.request(address, bus.masterAddress(), control, service, data);
    }

    void missed(Outcome.Miss miss, long now) {
        garbled |= miss == Outcome.Miss.GARBAGE;
        (miss == Outcome.Miss.GARBAGE ? statistics.damaged : statistics.timeouts).incrementAndGet();
        if (++misses > bus.retries() || (knownAbsent && isAbsent())) {
            lose(garbled ? Fault.garbage(address) : Fault.silence(address), now);
            knownAbsent = true;
        }
    }

    void answered(Telegram reply, long now) {
        if (isStarved(now) && (phase == Phase.UNLOCK || phase == Phase.SET_PARAMETERS)) {
            // Between two modules the station is unowned, so nothing would show what became of it in the gap.
            lose(Fault.watchdog(watchdog), now);
            return;
        }
        Service service = requireNonNull(requireNonNull(pending).service());
        pending = null;
        misses = 0;
        garbled = false;
        knownAbsent = false;
        due = now + setup.minIntervalNanos();
        if (phase != Phase.PROBE) {
            control = FunctionCode.next(control);
        }
        Bytes data = reply instanceof Frame frame && frame.isDataReply() ? frame.data() : null;
        switch (phase) {
            case PROBE -> phase = Phase.INSPECT;
            case INSPECT, VERIFY, DIAGNOSE -> diagnosed(data == null ? null : Diagnosis.decode(data), reply, now);
            case GET_CONFIG -> {
                if (data != null) {
                    setup.shown(data);
                }
                phase = owned ? Phase.UNLOCK : Phase.SET_PARAMETERS;
            }
            // A refusal of these three shows in the diagnosis that follows.
            case UNLOCK -> phase = Phase.SET_PARAMETERS;
            case SET_PARAMETERS -> phase = Phase.CHECK_CONFIG;
            case CHECK_CONFIG -> {
                phase = Phase.VERIFY;
                checkedAt = now;
            }
            case RUN -> exchanged(service, reply, data, now);
            case FAREWELL -> phase = Phase.RELEASE;
            case RELEASE, GONE -> phase = Phase.GONE;
        }
        lastReplyAt = now;
    }

    private void exchanged(Service service, Telegram reply, @Nullable Bytes inputs, long now) {
        int function = reply instanceof Frame frame ? frame.function() : FunctionCode.NO_DATA;
        if (inputs == null && service == Service.READ_INPUTS) {
            held = null;
            phase = Phase.DIAGNOSE;
        } else if (inputs == null) {
            lose(dropout("FC %02X, %s".formatted(function, FunctionCode.describeReply(function)), now), now);
        } else if (inputs.length() != module.inputBytes()) {
            lose(Fault.unexpected(service, reply), now);
        } else if (function == FunctionCode.DATA_AND_DIAGNOSIS) {
            held = inputs;
            phase = Phase.DIAGNOSE;
        } else {
            deliver(inputs, now);
        }
    }

    private void deliver(Bytes inputs, long now) {
        statistics.exchanges.incrementAndGet();
        device.inputs(inputs, now);
    }

    private Fault dropout(String sign, long now) {
        return isStarved(now) ? Fault.watchdog(watchdog) : Fault.leftDataExchange(sign);
    }

    private boolean isStarved(long now) {
        return !watchdog.isZero() && now - lastReplyAt >= watchdog.toNanos();
    }

    private void diagnosed(@Nullable Diagnosis diagnosis, Telegram reply, long now) {
        if (diagnosis == null) {
            lose(Fault.unexpected(Service.DIAGNOSIS, reply), now);
            return;
        }
        statistics.diagnosis = diagnosis;
        owned = diagnosis.master() == bus.masterAddress();
        Fault wrongIdent = setup.identify(diagnosis);
        if (wrongIdent != null) {
            lose(wrongIdent, now);
        } else if (!owned && diagnosis.master() != Diagnosis.NO_MASTER) {
            lose(Fault.locked(diagnosis.master()), now);
        } else if (phase == Phase.INSPECT) {
            phase = !setup.hasGsd() ? Phase.GET_CONFIG : owned ? Phase.UNLOCK : Phase.SET_PARAMETERS;
        } else if (phase == Phase.VERIFY) {
            verify(diagnosis, now);
        } else if (diagnosis.needsSetUp()) {
            lose(dropout("Prm_Req", now), now);
        } else if (diagnosis.isBusy()) {
            lose(Fault.notReady(diagnosis), now);
        } else {
            phase = Phase.RUN;
            if (held != null) {
                deliver(held, now);
            } else {
                device.inputsRefused(now);
            }
        }
    }

    private void verify(Diagnosis diagnosis, long now) {
        long waited = now - checkedAt;
        if (!diagnosis.needsSetUp() && !diagnosis.isBusy()) {
            phase = Phase.RUN;
        } else if (diagnosis.needsSetUp() && waited > FAULT_PATIENCE) {
            lose(setup.refusal(diagnosis, module), now);
        } else if (waited > READY_PATIENCE) {
            lose(Fault.notReady(diagnosis), now);
        } else {
            due = Math.max(due, now + READY_POLL);
            if (waited > QUIET_PATIENCE) {
                device.delayed(Fault.notReady(diagnosis), now);
            }
        }
    }

    /** Starts over: at once, unless it has just done so. */
    void lose(Fault fault, long now) {
        boolean leaving = phase == Phase.FAREWELL || phase == Phase.RELEASE || phase == Phase.GONE;
        boolean wasAbsent = isAbsent();
        restart(leaving ? Phase.GONE : Phase.PROBE);
        due = wasAbsent || now < nextRestart ? now + PROBE_INTERVAL : now;
        nextRestart = due + PROBE_INTERVAL;
        if (!leaving) {
            device.lost(fault, now);
        }
    }

    /** The bus is back, so there is no reason to wait. */
    void wake() {
        due = 0;
    }

    void leave(boolean canSend, long now) {
        held = device.leave(now);
        boolean exchanging = (phase == Phase.RUN || phase == Phase.DIAGNOSE)
                && device.module().equals(module);
        restart(
                !canSend || !owned || knownAbsent
                        ? Phase.GONE
                        : exchanging && held != null ? Phase.FAREWELL : Phase.RELEASE);
        due = now;
    }

    private void restart(Phase next) {
        phase = next;
        pending = null;
        misses = 0;
        garbled = false;
        control = FunctionCode.FIRST_REQUEST;
    }
}
