package io.github.singledp.internal.control.session;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.write.ImageAccess;
import io.github.singledp.internal.control.write.ImageCommands;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Life in a module with a process image: it keeps the outputs in step with the controller, and publishes the inputs. */
public final class ProcessSession implements Stage, ImageAccess, Rescaler.Listener {
    /** Without a channel, an operator's setpoint can only be learnt by taking over again. */
    private static final long LOCAL_TAKEOVER_PERIOD = Duration.ofMillis(500).toNanos();
    /** Some firmware stops refilling its inputs while no outputs come. */
    private static final long LONGEST_STANDSTILL = Duration.ofMinutes(1).toNanos();
    /** How long images wait for withheld setpoints, before they go out with those last known. */
    private static final long SETPOINT_PATIENCE = Duration.ofMillis(700).toNanos();

    /** Where the first outputs come from. */
    public enum Origin {
        /** The status bits that Rd_Inp has just shown. */
        STATUS,
        /** Parameters, or the last outputs. The first reply shows whether they were right. */
        INFERENCE,
        /** What the station showed after a gap. The setpoints and scales may have changed in it. */
        RESUMPTION,
        /** What the user has stated, or what the controller had before it cleared its state. */
        DECISION
    }

    private enum Phase {
        /** Outputs go out, but the inputs may be older than those. */
        OPENING,
        /** The first reply contradicted the inferred switches, and the controller has yet to show the correction. */
        CORRECTING,
        /** The image's scale is unknown or about to change, so nothing is published. */
        RESCALING,
        EXCHANGING,
        /** No outputs are sent, since any would disturb what goes on. The inputs come by Rd_Inp. */
        WATCHING,
        /** Only a new takeover can help. It begins once the running command has its result. */
        OUTDATED
    }

    private final Context context;
    private final ReplyClock clock;
    private final Memory memory;
    private final Host host;
    private final Origin origin;
    private final Zones zones;
    private final @Nullable ParameterChannel channel;
    private final ImagePublisher images;
    private final PollList parameterPolls;
    private final @Nullable Poller poller;
    private final CommandQueue.Runner runner;
    private final ReplyClock.Mark start;

    private Phase phase = Phase.OPENING;
    private ReplyClock.Mark phaseStart;
    private Bytes image = Bytes.EMPTY;
    private long imageChangedAt;
    private long publishFrom;
    private boolean stopping;

    /** {@code shown} is the image that Rd_Inp gave, if it gave a valid one. */
    public ProcessSession(Context context, Host host, Origin origin, Zones zones, @Nullable Bytes shown) {
        this.context = context;
        this.clock = context.clock();
        this.memory = context.memory();
        this.host = host;
        this.origin = origin;
        this.zones = zones;
        this.channel = zones.layout().module().hasChannel() ? context.newChannel() : null;
        this.images = new ImagePublisher(context, zones, this, this::rescale);
        this.parameterPolls = new PollList(new SensorAwarePolls(context.polled(), zones));
        this.poller = channel == null
                ? null
                : new Poller(channel, new PollList(new SetpointFollower(context, zones, this)), parameterPolls);
        this.runner = new ImageCommands(context, this);
        this.start = clock.mark();
        this.phaseStart = start;
        this.publishFrom = start.time() + SETPOINT_PATIENCE;
        if (shown != null) {
            show(shown);
            if (mustWatch()) {
                enter(Phase.WATCHING);
            }
        }
    }

    private void enter(Phase next) {
        phase = next;
        phaseStart = clock.mark();
    }

    @Override
    public IoLengths module() {
        return zones.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        ZoneControl.ExternalTemperature external = zones.get(1).externalTemperature();
        if (external != null && clock.now() >= external.until()) {
            zones.get(1).setExternalTemperature(null);
            context.warn("externalTemperature was not refreshed in time; the sensor is in control again");
        }
        if (stopping) {
            if (poller != null && readsSetpointsToPutBack()) {
                poller.poll(false, true, clock.now());
            }
            return;
        }
        if (phase == Phase.OUTDATED && !commands.isRunning()) {
            host.takeOverAnew();
        } else if (phase == Phase.EXCHANGING && mustWatch()) {
            if (!commands.isRunning() && isChannelFree()) {
                enter(Phase.WATCHING);
            }
        } else if (phase == Phase.EXCHANGING || phase == Phase.WATCHING) {
            if (poller != null && phase == Phase.EXCHANGING) {
                poller.poll(!commands.isEmpty(), zones.isLocal() || zones.isAnyWithheld(), clock.now());
            }
            // Until the first reply, the newest image is that of an earlier session, perhaps in another unit.
            if (context.publisher().isOnline() && clock.hasReply(start)) {
                commands.run(runner);
            }
        }
    }

    private boolean isChannelFree() {
        return channel == null || channel.isFree();
    }

    @Override
    public @Nullable Bytes outputs() {
        return sendsOutputs() ? zones.encode().concat(channel == null ? Bytes.EMPTY : channel.outputs()) : null;
    }

    private boolean sendsOutputs() {
        return phase != Phase.WATCHING && (phase != Phase.OUTDATED || !clock.isIdle() || !isChannelFree());
    }

    @Override
    public void inputs(Bytes inputs) {
        boolean first = !clock.mayShow(start);
        if (first) {
            phaseStart = clock.mark();
        }
        Bytes fresh = inputs.slice(0, zones.layout().image().inputBytes());
        boolean valid = fresh.equals(image)
                || !(memory.isBlank(fresh) || (phase == Phase.OPENING && ParameterChannel.isLeftOver(fresh)));
        if (valid) {
            if (!fresh.equals(image)) {
                show(fresh);
            }
            if (first && origin == Origin.INFERENCE && memory.findings().readInputs() != Findings.ReadInputs.STALE) {
                correct();
            }
            follow();
        }
        if (first) {
            memory.sessionBegan(zones);
        }
        if (channel != null && phase != Phase.WATCHING) {
            channel.inputs(inputs.slice(fresh.length(), inputs.length()));
        }
        if (valid) {
            advance();
            publish();
        } else if (clock.isOverdue(start)) {
            images.reset();
            context.offline(
                    "the station sends no process image, only blank or left-over bytes; check model and module");
        }
    }

    private void show(Bytes fresh) {
        boolean first = image.isEmpty();
        boolean rejectedBefore = !first && isRejected();
        image = fresh;
        imageChangedAt = clock.now();
        zones.show(fresh);
        if (first) {
            // A flag that is up already is about earlier outputs, such as zeros or a withheld setpoint.
            zones.all().stream()
                    .filter(zone -> zone.status().setpointRejected())
                    .forEach(zone -> zone.setpoint().doubtRejection());
        }
        if (channel == null
                && context.access() != Access.GATEWAY
                && phase == Phase.EXCHANGING
                && !rejectedBefore
                && isRejected()
                && clock.isSettled(start)) {
            // The controller has moved its limits, and perhaps its setpoint.
            enter(Phase.OUTDATED);
        }
    }

    private boolean isRejected() {
        return zones.any(
                zone -> zone.status().setpointRejected() && !zone.setpoint().hasProposal());
    }

    /** The first reply shows the state from before our outputs. A tuning that they aborted stays so. */
    private void correct() {
        for (ZoneControl zone : zones.all()) {
            ZoneInputs before = zone.status();
            List<Switch> missed = new ArrayList<>();
            for (Switch which : context.model().switches()) {
                if (memory.isTakenBack(zone.number(), which)) {
                    // Set anew, or this reply would pass for the controller's own end of it.
                    zone.set(which, zone.commands(which));
                } else if (which != Switch.EVACUATING && before.is(which) != zone.commands(which)) {
                    missed.add(which);
                }
            }
            if (before.remote() && !missed.isEmpty()) {
                context.warn("without Rd_Inp, the takeover misjudged " + missed + " of zone " + zone.number());
                missed.forEach(which -> zone.set(which, before.is(which) && !which.isOneShot()));
                enter(Phase.CORRECTING);
            }
        }
    }

    private void follow() {
        boolean trusted = phase != Phase.CORRECTING
                && (phase != Phase.OPENING || memory.findings().readInputs() != Findings.ReadInputs.STALE);
        for (ZoneControl zone : zones.all()) {
            if (trusted || !zone.status().remote()) {
                zone.follow(clock);
            }
        }
        if (zones.isLocal()) {
            context.wear().forgetAll();
            if (channel != null) {
                channel.forgetPlaces();
            }
        }
    }

    private void advance() {
        switch (phase) {
            case OPENING -> {
                if (origin == Origin.STATUS || (channel == null ? clock.isSettled(start) : channel.isOpen())) {
                    open();
                } else if (clock.isOverdue(phaseStart)) {
                    failed("the parameter channel gives no answer; check the model, or raise commandTimeout");
                }
            }
            case CORRECTING -> {
                if (clock.isSettled(phaseStart)) {
                    open();
                }
            }
            case EXCHANGING -> takeOverWhileLocal();
            case WATCHING -> watch();
            case RESCALING, OUTDATED -> {}
        }
    }

    private void open() {
        boolean scalesRead = context.model().fixedDecimals() != null
                ? !zones.isAnyUnknown()
                : context.access() == Access.ANY_MODULE && origin != Origin.RESUMPTION && !zones.isAnyWithheld();
        if (channel == null || scalesRead) {
            enter(Phase.EXCHANGING);
        } else {
            enter(Phase.RESCALING);
            // A change of unit from before a gap may have run only now, and the values are converted later.
            rescaler().readAfter(clock.untilReacted());
        }
    }

    /**
     * During an evacuation that we did not start, a high bit would restart it and a low one would switch the unit on
     * at its end. Without a channel, an operator's setpoint would be overwritten on the return to remote.
     */
    private boolean mustWatch() {
        return context.access() != Access.GATEWAY
                && !memory.findings().lacksReadInputs()
                && (zones.hasForeignEvacuation() || (channel == null && zones.isLocal()));
    }

    private void watch() {
        if (channel != null && zones.isLocal()) {
            zones.all().forEach(zone -> zone.setpoint().withhold());
        }
        if (mustWatch()) {
            takeOverWhileLocal();
            if (clock.now() - imageChangedAt > LONGEST_STANDSTILL) {
                enter(Phase.OUTDATED);
            }
        } else if (channel == null && mayLeave()) {
            enter(Phase.OUTDATED);
        } else {
            enter(Phase.OPENING);
        }
    }

    /** In local mode the controller ignores outputs, cleared ones too, so leaving data exchange is harmless. */
    private void takeOverWhileLocal() {
        if (channel == null
                && context.access() != Access.GATEWAY
                && zones.isLocal()
                && clock.now() - phaseStart.time() >= LOCAL_TAKEOVER_PERIOD) {
            enter(Phase.OUTDATED);
        }
    }

    private boolean mayLeave() {
        return !context.settings().holds() && memory.findings().leaving() != Findings.Leaving.CLEARS_STATE;
    }

    /** The parameter channel has failed us. */
    void failed(String reason) {
        context.offline(reason);
        images.reset();
        if (mayLeave() && context.access() == Access.ANY_MODULE) {
            enter(Phase.OUTDATED);
        } else if (phase == Phase.EXCHANGING) {
            rescale();
        }
    }

    private void publish() {
        boolean publishing = phase == Phase.EXCHANGING || phase == Phase.WATCHING;
        boolean early = phase == Phase.EXCHANGING && clock.now() < publishFrom && zones.isAnyWithheld();
        // Behind a gateway the first setpoints were never read, and the controller may yet reject them.
        boolean unjudged = context.access() == Access.GATEWAY && !clock.isSettled(start);
        if (publishing && !early && !unjudged) {
            images.offer(image, channel != null && phase == Phase.EXCHANGING);
        }
    }

    @Override
    public <T> CompletableFuture<T> rescaling(Supplier<CompletableFuture<T>> work) {
        if (phase != Phase.EXCHANGING) {
            throw new Refusal(Reason.BUSY, "the controller's unit is being read anew; try again");
        }
        withholdSetpoints();
        return rescaler().around(work);
    }

    /** The scale has changed behind our back. The image may be a step behind the channel in that. */
    private void rescale() {
        if (phase == Phase.EXCHANGING) {
            withholdSetpoints();
            rescaler().forget();
            rescaler().readAfter(clock.untilSettled());
        }
    }

    private void withholdSetpoints() {
        enter(Phase.RESCALING);
        images.reset();
        zones.all().forEach(zone -> zone.setpoint().withholdForNewUnit());
    }

    private Rescaler rescaler() {
        return new Rescaler(context, zones, requireNonNull(channel), this);
    }

    @Override
    public void scalesRead(@Nullable BigDecimal setpoint) {
        enter(Phase.EXCHANGING);
        publishFrom = clock.now() + SETPOINT_PATIENCE;
        if (setpoint != null && zones.get(1).setpoint().isWithheld()) {
            adopt(zones.get(1), setpoint);
        }
    }

    @Override
    public boolean scalesUnread(Refusal refusal) {
        String reason = "the scale of the image cannot be learnt: " + refusal.getMessage();
        if (refusal.reason() == Reason.TIMEOUT) {
            failed(reason);
        } else {
            context.offline(reason);
        }
        return phase == Phase.RESCALING && !stopping;
    }

    @Override
    public void adopt(ZoneControl zone, BigDecimal reading) {
        if (phase != Phase.EXCHANGING) {
            return;
        }
        if (context.model().fixedDecimals() == null && reading.scale() != decimals()) {
            rescale();
            return;
        }
        try {
            zone.setpoint().adopt(reading, decimals());
        } catch (Refusal doesNotFitTheImage) {
            zone.setpoint().forget();
        }
    }

    @Override
    public void inputsRefused() {
        memory.found(Findings.ReadInputs.REFUSED);
        enter(phase == Phase.WATCHING ? Phase.OUTDATED : phase);
    }

    @Override
    public boolean runsBetweenCycles() {
        return switch (phase) {
            case OPENING, RESCALING -> context.publisher().offlineReason() == null || !clock.isOverdue(phaseStart);
            case EXCHANGING -> stopping || images.isChecking() || parameterPolls.isUnderWay() || zones.isAnyWithheld();
            case CORRECTING, OUTDATED -> true;
            case WATCHING -> false;
        };
    }

    @Override
    public Baseline baseline() {
        return zones.baseline();
    }

    @Override
    public boolean windsDown() {
        if (!stopping && zones.get(1).externalTemperature() != null) {
            zones.get(1).setExternalTemperature(null);
            // A slow firmware must see that before the station is released.
            Futures.whenDone(clock.untilSettled(), settled -> {}, never -> {});
        }
        stopping = true;
        boolean puttingBack = origin == Origin.DECISION && !clock.isSettled(start);
        return puttingBack
                || !clock.isIdle()
                || (phase == Phase.RESCALING && !isChannelFree())
                || readsSetpointsToPutBack();
    }

    /** What is not known cannot be put back. */
    private boolean readsSetpointsToPutBack() {
        return phase == Phase.EXCHANGING
                && !context.settings().holds()
                && context.access() == Access.ANY_MODULE
                && zones.isAnyUnknown()
                && clock.now() < publishFrom + SETPOINT_PATIENCE;
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        if (!sendsOutputs() || !clock.hasReply(start)) {
            return null;
        }
        for (ZoneControl zone : zones.all()) {
            zone.setExternalTemperature(null);
            zone.setClearErrors(false);
        }
        return zones.encode().concat(channel == null ? Bytes.EMPTY : channel.idle());
    }

    @Override
    public ZoneControl zone(int number) {
        return zones.get(number);
    }

    @Override
    public int decimals() {
        return requireNonNull(memory.scales()).temperature();
    }

    @Override
    public @Nullable ParameterChannel channel() {
        return channel;
    }

    @Override
    public boolean isWatching() {
        return phase == Phase.WATCHING;
    }

    @Override
    public void stopWatching() {
        if (isWatching()) {
            enter(Phase.EXCHANGING);
        }
    }

    @Override
    public ReplyClock.Mark lowSince(ZoneControl zone, Switch which) {
        return zone.lastHigh(which).orElse(start);
    }
}
