// SPDX-License-Identifier: Apache-2.0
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
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The master's state machine for one slave. It says what to send next and takes the outcome; it does no I/O. */
final class Station {
    /** The longest that a slave's firmware takes to look at its bus chip: 300 ms, and a margin. */
    static final long FIRMWARE_LOOP = Duration.ofMillis(350).toNanos();

    private static final long PROBE_INTERVAL = Duration.ofSeconds(1).toNanos();
    private static final long READY_POLL = Duration.ofMillis(20).toNanos();
    private static final long LEAST_PAUSE = Master.LEAST_WATCHDOG.toNanos();
    /** Addresses, service access points and delimiters. */
    private static final int FRAMING_BYTES = 11;

    private static final int USUAL_DIAGNOSIS_BYTES = 35;

    private static final Set<Fault.Kind> SIGNS_OF_THE_OLD_MODULE = Set.of(
            Fault.Kind.LEFT_DATA_EXCHANGE,
            Fault.Kind.UNEXPECTED_REPLY,
            Fault.Kind.CONFIG_REFUSED,
            Fault.Kind.PARAMETERS_REFUSED);

    private enum Phase {
        PROBE,
        INSPECT,
        GET_CONFIG,
        /** For a station that is still ours and in data exchange, and may be resumed. */
        READ_OUTPUTS,
        /** Takes a station that is already ours out of data exchange, so that it accepts another module. */
        UNLOCK,
        /** Asks for the diagnosis, until an unlock has once been seen to have its effect. */
        UNLOCKED,
        SET_PARAMETERS,
        CHECK_CONFIG,
        VERIFY,
        /** One exchange in spite of Stat_Diag. Its inputs are not valid. */
        OFFER_OUTPUTS,
        RUN,
        DIAGNOSE,
        /** Asks for the diagnosis after a service met silence, to see whether the station is there at all. */
        DOUBT,
        LAST_OUTPUTS,
        RELEASE,
        GONE
    }

    final int address;
    final Device device;
    final StationStatistics statistics;

    private final BusSettings bus;
    private final Setup setup;
    private final Supplier<Duration> usualWatchdog;
    private final Silences silences = new Silences();
    private final Readiness readiness = new Readiness();

    private final Random jitter;

    private Phase phase = Phase.PROBE;
    /** In DOUBT: the phase whose request met silence. */
    private Phase doubted = Phase.PROBE;

    private IoLengths module;
    /** The module that the station runs, as far as known. */
    private @Nullable IoLengths running;

    private Duration watchdog = Duration.ZERO;
    private int control = FunctionCode.FIRST_REQUEST;
    private @Nullable Frame pending;
    private int misses;
    private boolean garbled;
    private boolean knownAbsent;
    /** Whether a request has gone unanswered since the last reply. */
    private boolean wasUnheard;

    private boolean owned;
    private boolean obeysUnlock;

    /** It stayed in data exchange after an unlock, and has exchanged no data since. Some take a new set-up even so. */
    private boolean ignoredUnlock;

    private long due;
    private long lastReplyAt;
    private long nextRestart;
    /** In DIAGNOSE: inputs that wait to be shown valid, or null after a refused Rd_Inp. In LAST_OUTPUTS: those. */
    private @Nullable Bytes held;

    /** @param usualWatchdog the watchdog where the bus's settings state none */
    Station(
            StationSettings settings,
            BusSettings bus,
            Device device,
            StationStatistics statistics,
            Supplier<Duration> usualWatchdog) {
        this.address = settings.address();
        this.bus = bus;
        this.device = device;
        this.statistics = statistics;
        this.setup = new Setup(settings);
        this.usualWatchdog = usualWatchdog;
        this.jitter = new Random(address);
        this.module = device.module();
    }

    long due() {
        return due;
    }

    /** Whether the next request is likely to meet silence. */
    boolean isAbsent() {
        return phase == Phase.PROBE;
    }

    /** Whether even its last probe went unanswered. */
    boolean isSilent() {
        return knownAbsent && isAbsent();
    }

    boolean isRetrying() {
        return pending != null;
    }

    boolean runsBetweenCycles() {
        return phase != Phase.RUN || pending != null || device.isHurried();
    }

    /** Whether the device is still owed the outcome of its last outputs. */
    boolean isMidExchange() {
        return isRetrying() || phase == Phase.DIAGNOSE;
    }

    /** Whether the device has had its last call. */
    boolean hasLeft() {
        return phase == Phase.LAST_OUTPUTS || phase == Phase.RELEASE || phase == Phase.GONE;
    }

    boolean isGone() {
        return phase == Phase.GONE;
    }

    /** How long the slave may take for its reply to the pending request. */
    long replyNanos() {
        int data = switch (phase) {
            case PROBE -> 0;
            case RUN -> module.inputBytes();
            default -> Math.max(USUAL_DIAGNOSIS_BYTES, running == null ? 0 : running.inputBytes());
        };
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
        if (wasPaused(now)) {
            lose(wasUnheard || isStarved(now) ? gap(now) : Fault.paused(now - lastReplyAt), now);
        }
        if (pending == null) {
            pending = newRequest(now);
        } else {
            statistics.retries.incrementAndGet();
        }
        return pending;
    }

    /** Whether half of the time has passed after which it would count as lost. */
    boolean isHungry(long now) {
        long usual = usualWatchdog.get().toNanos();
        return 2 * (now - due) > (watchdog.isZero() ? usual : Math.min(usual, watchdog.toNanos()));
    }

    /** A station with a long watchdog, or none, would take outputs that know nothing of what happened meanwhile. */
    private boolean wasPaused(long now) {
        long pause = now - Math.max(lastReplyAt, due);
        return pause > LEAST_PAUSE
                && !isAbsent()
                && !hasLeft()
                && pause > usualWatchdog.get().toNanos();
    }

    private Frame newRequest(long now) {
        if (phase == Phase.RUN || phase == Phase.OFFER_OUTPUTS) {
            device.prepare(now);
            phase = device.module().equals(module) ? phase : Phase.UNLOCK;
        }
        return switch (phase) {
            // A station that hears us but is not heard would keep its last outputs, as probes feed its watchdog.
            case PROBE ->
                knownAbsent && owned && isStarved(now)
                        ? parameters(Claim.UNLOCK)
                        : Frame.statusRequest(address, bus.masterAddress());
            case INSPECT, UNLOCKED, VERIFY, DIAGNOSE, DOUBT -> frame(Service.DIAGNOSIS, Bytes.EMPTY);
            case GET_CONFIG -> frame(Service.GET_CONFIG, Bytes.EMPTY);
            case READ_OUTPUTS -> frame(Service.READ_OUTPUTS, Bytes.EMPTY);
            case UNLOCK, RELEASE -> parameters(Claim.UNLOCK);
            case SET_PARAMETERS -> {
                module = device.module();
                running = module;
                watchdog = device.wantsWatchdog() ? wantedWatchdog() : Duration.ZERO;
                owned = true;
                yield parameters(Claim.LOCK);
            }
            case CHECK_CONFIG -> frame(Service.CHECK_CONFIG, setup.config(module));
            case RUN, OFFER_OUTPUTS -> exchange(device.outputs(now), now);
            case LAST_OUTPUTS -> frame(Service.DATA_EXCHANGE, requireNonNull(held));
            case GONE -> throw new IllegalStateException("station " + address + " has left");
        };
    }

    private Frame exchange(@Nullable Bytes outputs, long now) {
        if (outputs == null) {
            return frame(Service.READ_INPUTS, Bytes.EMPTY);
        }
        readiness.outputsSent(now);
        return frame(Service.DATA_EXCHANGE, outputs);
    }

    private Duration wantedWatchdog() {
        return Objects.requireNonNullElseGet(bus.watchdog(), usualWatchdog);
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
        wasUnheard = true;
        garbled |= miss == Outcome.Miss.GARBAGE;
        (miss == Outcome.Miss.GARBAGE ? statistics.damaged : statistics.timeouts).incrementAndGet();
        if (++misses <= bus.retries() && !isSilent()) {
            return;
        }
        Service service = pendingService();
        if (!garbled && !isAbsent()) {
            silences.unanswered(service);
        }
        if (!garbled && silences.mayBeLacking(service)) {
            doubted = phase;
            // Some slaves take a restart of the frame count for a new start-up, so the count goes on.
            moveOn(Phase.DOUBT);
            return;
        }
        if (phase == Phase.DOUBT && control != FunctionCode.FIRST_REQUEST) {
            // A slave that has counted the request which it ignored takes the next one for its retry.
            restart(Phase.DOUBT);
            return;
        }
        lose(garbled ? Fault.garbage(address) : silence(service), now);
        knownAbsent = true;
    }

    private Fault silence(Service service) {
        return !isAbsent() && silences.isIgnored(service)
                ? Fault.ignored(address, service, bus.baudRate())
                : Fault.silence(address, bus.baudRate());
    }

    private Service pendingService() {
        return requireNonNull(requireNonNull(pending).service());
    }

    void answered(Telegram reply, long now) {
        Service service = pendingService();
        boolean countRestarted = control == FunctionCode.FIRST_REQUEST;
        pending = null;
        misses = 0;
        garbled = false;
        knownAbsent = false;
        due = now + setup.minIntervalNanos();
        if (phase != Phase.PROBE) {
            control = FunctionCode.next(control);
            silences.answered(service);
        }
        Bytes data = reply instanceof Frame frame && frame.isDataReply() ? frame.data() : null;
        switch (phase) {
            case PROBE -> phase = Phase.INSPECT;
            case INSPECT, UNLOCKED, VERIFY, DIAGNOSE, DOUBT ->
                diagnosed(data == null ? null : Diagnosis.decode(data), reply, countRestarted, now);
            case GET_CONFIG -> configShown(data, now);
            case READ_OUTPUTS -> outputsShown(data, now);
            // A refusal of these three shows in the diagnosis that follows.
            case UNLOCK -> pauseBefore(obeysUnlock ? Phase.SET_PARAMETERS : Phase.UNLOCKED, now);
            case SET_PARAMETERS -> phase = Phase.CHECK_CONFIG;
            case CHECK_CONFIG -> {
                phase = Phase.VERIFY;
                readiness.configured(module, now);
            }
            case OFFER_OUTPUTS -> offered(service, data, now);
            case RUN -> exchanged(service, reply, data, now);
            case LAST_OUTPUTS -> phase = device.wantsRelease() ? Phase.RELEASE : Phase.GONE;
            case RELEASE, GONE -> phase = Phase.GONE;
        }
        lastReplyAt = now;
        wasUnheard = false;
    }

    /** The firmware must have seen the zeros that end one module, or it takes them for outputs of the next. */
    private void pauseBefore(Phase next, long now) {
        phase = next;
        due = Math.max(due, now + FIRMWARE_LOOP);
    }

    private void setUp(long now) {
        if (owned) {
            phase = Phase.UNLOCK;
        } else if (setup.hasOneModule()) {
            pauseBefore(Phase.SET_PARAMETERS, now);
        } else {
            phase = Phase.SET_PARAMETERS;
        }
    }

    private boolean isStillInDataExchange() {
        Diagnosis diagnosis = requireNonNull(statistics.diagnosis);
        return owned && !diagnosis.needsSetUp() && !diagnosis.has(Diagnosis.Flag.NOT_READY);
    }

    private void configShown(@Nullable Bytes config, long now) {
        IoLengths shown = config == null ? null : setup.shown(config);
        if (isStillInDataExchange()) {
            running = shown != null ? shown : running;
            phase = Phase.READ_OUTPUTS;
        } else {
            setUp(now);
        }
    }

    private void outputsShown(@Nullable Bytes outputs, long now) {
        boolean watchdogOn = requireNonNull(statistics.diagnosis).has(Diagnosis.Flag.WATCHDOG_ON);
        watchdog = watchdogOn ? wantedWatchdog() : Duration.ZERO;
        if (device.resumes(new Device.Found(running, outputs, watchdogOn), now)) {
            module = device.module();
            readiness.resumed(outputs, now);
            phase = Phase.VERIFY;
        } else {
            setUp(now);
        }
    }

    private void offered(Service service, @Nullable Bytes inputs, long now) {
        phase = Phase.VERIFY;
        if (service == Service.READ_INPUTS && readiness.awaitsOutputs(inputs == null, now)) {
            device.inputsRefused(now);
        }
    }

    private void exchanged(Service service, Telegram reply, @Nullable Bytes inputs, long now) {
        int function = reply instanceof Frame frame ? frame.function() : FunctionCode.NO_DATA;
        if (inputs == null && service == Service.READ_INPUTS) {
            held = null;
            phase = Phase.DIAGNOSE;
        } else if (inputs == null) {
            lose(dropout("FC %02X, %s".formatted(function, FunctionCode.describeReply(function)), now), now);
        } else if (inputs.length() != module.inputBytes()) {
            running = null;
            lose(Fault.unexpected(service, reply), now);
        } else if (function == FunctionCode.DATA_AND_DIAGNOSIS) {
            held = inputs;
            phase = Phase.DIAGNOSE;
        } else {
            deliver(inputs, now);
        }
    }

    private void deliver(Bytes inputs, long now) {
        ignoredUnlock = false;
        statistics.exchanges.incrementAndGet();
        device.inputs(inputs, now);
    }

    private Fault dropout(String sign, long now) {
        return isStarved(now) ? gap(now) : Fault.leftDataExchange(sign);
    }

    /** A long time without a reply is the line's fault if requests went out in it, and otherwise ours. */
    private Fault gap(long now) {
        return wasUnheard ? Fault.unanswered(address, now - lastReplyAt) : Fault.watchdog(watchdog);
    }

    private boolean isStarved(long now) {
        return !watchdog.isZero() && now - lastReplyAt >= watchdog.toNanos();
    }

    private void diagnosed(@Nullable Diagnosis diagnosis, Telegram reply, boolean countRestarted, long now) {
        if (diagnosis == null) {
            lose(Fault.unexpected(Service.DIAGNOSIS, reply), now);
            return;
        }
        if (owned && countRestarted && diagnosis.needsSetUp()) {
            // Some slaves answer every restart of the frame count like this, even in data exchange. It is asked again.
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
            inspected(now);
        } else if (phase == Phase.UNLOCKED) {
            ignoredUnlock = isStillInDataExchange();
            obeysUnlock = !ignoredUnlock;
            phase = Phase.SET_PARAMETERS;
        } else if (phase == Phase.VERIFY) {
            verify(diagnosis, now);
        } else if (phase == Phase.DOUBT) {
            askAgainOrGoWithout(now);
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

    private void inspected(long now) {
        if (setup.hasGsd() && !isStillInDataExchange()) {
            setUp(now);
        } else {
            phase = Phase.GET_CONFIG;
        }
    }

    /** The station answers Slave_Diag, so its silence on another service counts as a refusal once it has recurred. */
    private void askAgainOrGoWithout(long now) {
        phase = doubted;
        if (phase == Phase.GET_CONFIG) {
            if (silences.isIgnored(Service.GET_CONFIG)) {
                configShown(null, now);
            }
        } else if (!isStillInDataExchange()) {
            lose(dropout("Prm_Req", now), now);
        } else if (phase == Phase.READ_OUTPUTS) {
            if (silences.isIgnored(Service.READ_OUTPUTS)) {
                outputsShown(null, now);
            }
        } else if (silences.isIgnored(Service.READ_INPUTS)) {
            device.inputsRefused(now);
        }
    }

    private void verify(Diagnosis diagnosis, long now) {
        if (!diagnosis.needsSetUp() && !diagnosis.isBusy() && !owned) {
            lose(Fault.namesNoMaster(), now);
        } else if (!diagnosis.needsSetUp() && !diagnosis.isBusy()) {
            setup.accepted(module);
            readiness.ready(now);
            phase = Phase.RUN;
        } else if (diagnosis.needsSetUp() && readiness.hasBegun()) {
            lose(dropout("Prm_Req", now), now);
        } else if (diagnosis.needsSetUp() && readiness.isJudged(now)) {
            refused(diagnosis, now);
        } else if (readiness.isOverdue(now)) {
            readiness.gaveUp();
            lose(Fault.notReady(diagnosis), now);
        } else {
            due = Math.max(due, now + READY_POLL);
            if (readiness.isSlow(now)) {
                device.delayed(Fault.notReady(diagnosis), now);
            }
            if (isStillInDataExchange()) {
                readiness.seenExchanging(now);
                phase = readiness.shouldOfferOutputs(now) ? Phase.OFFER_OUTPUTS : phase;
            }
        }
    }

    private void refused(Diagnosis diagnosis, long now) {
        if (!setup.guessAgain(diagnosis, module)) {
            setup.startOver();
            lose(setup.refusal(diagnosis, module), now);
            return;
        }
        // A station that is ready in spite of its refusal runs a module, which must end like any other.
        phase = owned && !diagnosis.has(Diagnosis.Flag.NOT_READY) ? Phase.UNLOCK : Phase.SET_PARAMETERS;
        if (setup.hasGuessedLong()) {
            device.delayed(setup.refusal(diagnosis, module), now);
        }
    }

    /** Starts over: at once, unless it has just done so. */
    void lose(Fault fault, long now) {
        boolean left = hasLeft();
        boolean wasAbsent = isAbsent();
        restart(left ? Phase.GONE : Phase.PROBE);
        due = wasAbsent || now < nextRestart ? now + probePause() : now;
        nextRestart = due + PROBE_INTERVAL;
        if (!left) {
            device.lost(
                    ignoredUnlock && SIGNS_OF_THE_OLD_MODULE.contains(fault.kind()) ? Fault.ignoresUnlock() : fault,
                    now);
        }
    }

    /** Probes at a steady pace can fall in step with a chip's search for the baud rate, and miss it every time. */
    private long probePause() {
        return (long) (PROBE_INTERVAL * jitter.nextDouble(0.8, 1.2));
    }

    /** The bus is back, so there is no reason to wait. */
    void wake() {
        due = 0;
    }

    /** Gives the device its last call, and sends what is left to send. */
    void leave(boolean canSend, long now) {
        held = device.leave(now);
        boolean exchanging = (phase == Phase.RUN || phase == Phase.DIAGNOSE)
                && device.module().equals(module);
        if (!canSend || !owned || knownAbsent) {
            restart(Phase.GONE);
        } else if (exchanging && held != null) {
            restart(Phase.LAST_OUTPUTS);
        } else {
            restart(device.wantsRelease() ? Phase.RELEASE : Phase.GONE);
        }
        due = now;
    }

    private void restart(Phase next) {
        moveOn(next);
        control = FunctionCode.FIRST_REQUEST;
    }

    private void moveOn(Phase next) {
        phase = next;
        pending = null;
        misses = 0;
        garbled = false;
    }
}
