// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Capabilities;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.write.ImageAccess;
import io.github.singledp.internal.control.write.ImageCommands;
import io.github.singledp.internal.control.write.OfflineSwitchOff;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Life in a module with a process image: it keeps the outputs in step with the controller, and publishes the inputs. */
public final class ProcessSession implements Stage, ImageAccess {

    /** Without a channel, an operator's setpoint can only be learnt by taking over again. */
    private static final long LOCAL_TAKEOVER_PERIOD = Duration.ofMillis(500).toNanos();

    /** Some firmware stops refilling its inputs while no outputs come. */
    private static final long LONGEST_STANDSTILL = Duration.ofMinutes(1).toNanos();

    /** How long a stop waits for the outputs to settle and for setpoints to be read, so as to know what to put back. */
    private static final long LONGEST_WIND_DOWN = Duration.ofMillis(1500).toNanos();

    private enum Phase {
        /** Outputs go out, but their effect or the image's scale is yet to be seen. Nothing is published. */
        OPENING,
        EXCHANGING,
        /** No outputs are sent, since any would disturb what goes on. The inputs come by Rd_Inp. */
        WATCHING,
        /** A new takeover is needed. It waits for the running command, unless that command asked for it. */
        OUTDATED
    }

    private final Context context;
    private final Capabilities can;
    private final ReplyClock clock;
    private final Memory memory;
    private final Host host;
    private final Observation start;
    private final ReplyClock.Mark startedAt;
    private final Zones zones;
    private final StatusFollower follower;
    private final ParameterChannel channel;
    private final Readings limits;
    private final ImagePublisher images;
    private final PollList parameterPolls;
    private final Poller poller;
    private final ImageCommands runner;

    private Phase phase = Phase.OPENING;

    private Bytes image = Bytes.EMPTY;
    private boolean imageIsValid;
    /** Whether it has itself reported the controller offline, rather than found it so. */
    private boolean hasFailed;

    private long imageChangedAt;
    private long openedAt;
    private long externalTemperatureUntil;
    private long stopBy = Long.MAX_VALUE;
    private @Nullable Errand errand;
    private String outdatedBy = "";

    /** {@code shown} is the image that Rd_Inp gave, if it gave a valid one. */
    public ProcessSession(Context context, Host host, Observation start, @Nullable Bytes shown) {
        this.context = context;
        this.can = context.can();
        this.clock = context.clock();
        this.memory = context.memory();
        this.host = host;
        this.start = start;
        this.startedAt = clock.mark();
        this.openedAt = clock.now();
        this.zones = new Zones(start, clock);
        this.channel = context.newChannel();
        this.limits = can.hasChannel() ? new Readings(context.model()) : memory.readings();
        this.images = new ImagePublisher(context, zones, channel, this);
        this.parameterPolls = new PollList(new SensorAwarePolls(context.polled(), zones));
        this.poller = new Poller(channel, new PollList(new SetpointFollower(context, zones, this)), parameterPolls);
        this.runner = new ImageCommands(context, this);
        this.follower = new StatusFollower(context, start, zones);
        if (shown != null) {
            show(shown);
        }
        if (follower.trustsStatus() && mustWatch()) {
            phase = Phase.WATCHING;
        } else if (follower.trustsStatus() && isReadFirst()) {
            phase = Phase.EXCHANGING;
        } else {
            open();
        }
    }

    /** Whether a takeover has just read the setpoints, and with them the scales. */
    private boolean isReadFirst() {
        return start.all(zone -> zone.setpoint().shownAs() != null);
    }

    /** Waits until the controller has acted on the outputs, and checks the scales. */
    private void open() {
        phase = Phase.OPENING;
        images.reset();
        ReplyClock.Mark since = clock.mark();
        ScaleCheck check = new ScaleCheck(context, zones);
        CompletableFuture<Readings> meanwhile = can.hasChannel() && !check.readsSetpoint() ? check.read(channel) : null;
        Futures.whenDone(
                clock.until(() -> clock.hasReply(since) && (!can.hasChannel() || channel.isOpen()))
                        .thenCompose(answered ->
                                answered ? clock.untilReacted() : CompletableFuture.failedFuture(silentChannel()))
                        .thenCompose(reacted -> clock.until(() -> clock.isSettled(since)
                                && !image.isEmpty()
                                && (follower.isPuttingBack() || isSettled())))
                        .thenCompose(settled -> settled ? checkScales(check, meanwhile) : completedFuture(false)),
                checked -> {
                    openedAt = clock.now();
                    phase = Phase.EXCHANGING;
                    if (!checked) {
                        open();
                    }
                },
                refusal -> failed(refusal.getMessage()));
    }

    private static Refusal silentChannel() {
        return new Refusal(
                Reason.TIMEOUT, "the parameter channel gives no answer; check the model, or raise commandTimeout");
    }

    private boolean isSettled() {
        return !zones.any(zone -> !zone.isSettled());
    }

    private CompletableFuture<Boolean> checkScales(
            ScaleCheck check, @Nullable CompletableFuture<Readings> readMeanwhile) {
        follower.trustStatus();
        if (can.hasChannel()) {
            return (readMeanwhile != null ? readMeanwhile : check.read(channel)).thenApply(readings -> {
                check.requireOfLastZone(readings);
                Optional.ofNullable(readings.get(1, Parameter.SETPOINT)).ifPresent(value -> adopt(zones.get(1), value));
                return true;
            });
        }
        if (!start.certainty().isFromStatus() && isReadFirst()) {
            check.requireOfTakeover(memory.readings());
        }
        return completedFuture(true);
    }

    /**
     * Goes offline and tries again. Some firmware ignores the channel beside a setpoint that it rejects, so a doubtful
     * setpoint is read in the parameter module even if leaving is otherwise avoided.
     */
    void failed(String reason) {
        boolean rejected = !image.isEmpty() && zones.any(zone -> zone.status().setpointRejected());
        boolean mustLeave = memory.scale().mismatch() != null
                || (!image.isEmpty() && (zones.isLocal() || zones.hasUnknownSetpoint()));
        if (context.mayLeave() || (can.changesModule() && mustLeave)) {
            outdate(reason);
        } else {
            open();
        }
        goOffline(reason + (rejected ? "; the controller rejects its setpoint, so bring that within its limits" : ""));
    }

    private void goOffline(String reason) {
        hasFailed = true;
        context.offline(
                reason, phase == Phase.OUTDATED ? can.changesModule() : can.hasChannel() && phase != Phase.WATCHING);
    }

    @Override
    public void rescale() {
        if (phase == Phase.EXCHANGING) {
            zones.all().stream().filter(zone -> !zone.status().remote()).forEach(ZoneControl::doubtSetpoint);
            limits.clear();
            channel.forgetPlaces();
            context.polled().clear();
            open();
        }
    }

    boolean isExchanging() {
        return phase == Phase.EXCHANGING;
    }

    /** Follows a reading of setpoint 1. */
    void adopt(ZoneControl zone, BigDecimal reading) {
        if (context.model().fixedDecimals() == null && reading.scale() != decimals()) {
            rescale();
        } else if (zone.canAdopt()) {
            try {
                zone.adopt(reading, decimals());
            } catch (Refusal doesNotFitTheImage) {
                zone.doubtSetpoint();
            }
        }
    }

    @Override
    public IoLengths module() {
        return start.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        if (clock.now() >= externalTemperatureUntil && zones.get(1).endExternalTemperature()) {
            context.warn("externalTemperature was not refreshed in time; the sensor is in control again");
        }
        if (phase == Phase.OUTDATED && (errand != null || !commands.isRunning()) && !isStopping()) {
            host.takeOverAnew(errand, outdatedBy);
        } else if (phase == Phase.EXCHANGING && mustWatch()) {
            if (!commands.isRunning() && channel.isFree()) {
                phase = Phase.WATCHING;
                context.polled().clear();
            }
        } else if (isOnline()) {
            if (can.hasChannel() && phase == Phase.EXCHANGING) {
                poller.poll(!commands.isEmpty(), zones.isLocal() || zones.hasUnknownSetpoint(), clock.now());
            }
            if (context.publisher().isOnline() && images.hasPublished()) {
                images.offerNewSetpoints(can.hasChannel() && phase == Phase.EXCHANGING);
                commands.run(runner);
            }
        }
        if (hasFailed && can.hasChannel() && (phase == Phase.OPENING || phase == Phase.EXCHANGING)) {
            context.runSwitchOffs(commands, new OfflineSwitchOff(runner, () -> imageIsValid));
        }
    }

    @Override
    public @Nullable Bytes outputs() {
        return sendsOutputs() ? zones.encode().concat(can.hasChannel() ? channel.outputs() : Bytes.EMPTY) : null;
    }

    /** A command that is under way when the session becomes outdated still needs its outputs. */
    private boolean sendsOutputs() {
        return phase != Phase.WATCHING && (phase != Phase.OUTDATED || !isStopping());
    }

    @Override
    public void inputs(Bytes inputs) {
        boolean first = !clock.mayShow(startedAt);
        if (first) {
            memory.sessionBegan(start.layout());
        }
        Bytes fresh = inputs.slice(0, start.layout().image().inputBytes());
        boolean valid = fresh.equals(image)
                || !(memory.isBlank(fresh) || (!follower.trustsStatus() && ParameterChannel.isLeftOver(fresh)));
        imageIsValid = valid;
        if (valid) {
            show(fresh);
            follow(first);
        }
        if (can.hasChannel() && phase != Phase.WATCHING) {
            channel.inputs(inputs.slice(fresh.length(), inputs.length()));
        }
        if (valid && isOnline()) {
            if (phase == Phase.EXCHANGING || mustWatch()) {
                images.offer(image, can.hasChannel() && phase == Phase.EXCHANGING);
            }
            leaveIfOutdated();
        } else if (!valid && clock.isOverdue(startedAt)) {
            images.reset();
            goOffline("the station sends no process image, only blank or left-over bytes; check model and module");
        }
    }

    private boolean isOnline() {
        return phase == Phase.EXCHANGING || phase == Phase.WATCHING;
    }

    private void show(Bytes fresh) {
        if (!fresh.equals(image)) {
            image = fresh;
            imageChangedAt = clock.now();
            zones.show(fresh);
        }
    }

    private void follow(boolean firstReply) {
        // Not only at the session's end: a setpoint may be in doubt by then, and its tenths would be lost.
        zones.all().forEach(zone -> context.knowledge().noteSetpoint(zone.number(), zone.setpoint()));
        follower.follow(firstReply);
        if (zones.isLocal()) {
            context.wear().forgetAll();
            if (can.hasChannel()) {
                channel.forgetPlaces();
                limits.clear();
            }
        }
    }

    /**
     * During an evacuation that we did not start, a high bit would restart it and a low one would switch the unit on
     * at its end. Without a channel, an operator's setpoint would be overwritten on the return to remote.
     */
    private boolean mustWatch() {
        Findings findings = context.knowledge().findings();
        // Firmware that acts on its empty buffer would do so on the return to remote.
        boolean followsOperator =
                !can.hasChannel() && zones.isLocal() && findings.readInputs() != Findings.ReadInputs.DISTURBED;
        return can.isDirect() && !findings.lacksReadInputs() && (zones.hasForeignEvacuation() || followsOperator);
    }

    /**
     * Without a channel, only a takeover can read the setpoint. In local mode a takeover is harmless, because the
     * controller also ignores the zeros that end the module.
     */
    private void leaveIfOutdated() {
        boolean watching = phase == Phase.WATCHING;
        if (watching && can.hasChannel() && (zones.isLocal() || zones.hasUnknownSetpoint())) {
            // No outputs go out, so neither a reading nor the return to remote can settle the setpoint.
            zones.all().forEach(ZoneControl::doubtSetpoint);
            zones.all().forEach(ZoneControl::unsettle);
        }
        boolean needsReading = zones.isLocal()
                ? clock.now() - openedAt >= LOCAL_TAKEOVER_PERIOD
                : can.changesModule() && zones.hasUnknownSetpoint();
        if (can.isDirect() && !can.hasChannel() && needsReading) {
            outdate("only a takeover can read the setpoint");
        } else if (watching && clock.now() - imageChangedAt > LONGEST_STANDSTILL) {
            outdate("the inputs stand still while no outputs are sent");
        } else if (watching && !mustWatch()) {
            boolean mayBeEdited = !can.hasChannel() || zones.hasUnknownSetpoint();
            if (mayBeEdited && context.mayLeave()) {
                outdate("the setpoint may have been edited while no outputs were sent");
            } else {
                zones.all().forEach(ZoneControl::unsettle);
                open();
            }
        }
    }

    @Override
    public void inputsRefused() {
        context.knowledge().found(ReadInputs.REFUSED);
        if (phase == Phase.WATCHING) {
            outdate("the station no longer serves Rd_Inp");
        }
    }

    private void outdate(String cause) {
        phase = Phase.OUTDATED;
        outdatedBy = cause;
    }

    @Override
    public boolean runsBetweenCycles() {
        if (isStopping()) {
            return memory.isHeld();
        }
        return switch (phase) {
            case OPENING -> context.publisher().offlineReason() == null || !clock.isOverdue(startedAt);
            case EXCHANGING -> images.isChecking() || parameterPolls.isUnderWay();
            case OUTDATED -> true;
            case WATCHING -> false;
        };
    }

    @Override
    public Observation atStake() {
        return follower.atStake(!image.isEmpty());
    }

    @Override
    public boolean owesPutBack() {
        return start.certainty() == Certainty.OWED && !clock.hasReply(startedAt);
    }

    private boolean isStopping() {
        return stopBy != Long.MAX_VALUE;
    }

    @Override
    public boolean windsDown() {
        stopBy = Math.min(stopBy, clock.now() + LONGEST_WIND_DOWN);
        zones.get(1).endExternalTemperature();
        if (!sendsOutputs() || memory.isHeld() || !clock.hasReply(startedAt)) {
            return memory.isHeld() && !clock.hasReply(startedAt);
        }
        return clock.now() < stopBy && (!follower.trustsStatus() || !isSettled() || zones.hasUnknownSetpoint());
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        zones.get(1).endExternalTemperature();
        return !sendsOutputs() || !clock.hasReply(startedAt)
                ? null
                : zones.encode().concat(can.hasChannel() ? channel.idle() : Bytes.EMPTY);
    }

    @Override
    public ZoneControl zone(int number) {
        return zones.get(number);
    }

    @Override
    public int decimals() {
        return requireNonNull(context.scales()).temperature();
    }

    @Override
    public ParameterChannel channel() {
        return channel;
    }

    @Override
    public Readings limits() {
        return limits;
    }

    @Override
    public boolean isWatching() {
        return phase == Phase.WATCHING;
    }

    @Override
    public void stopWatching() {
        phase = isWatching() ? Phase.EXCHANGING : phase;
    }

    @Override
    public void renewExternalTemperature() {
        externalTemperatureUntil =
                clock.now() + context.settings().externalTemperatureTimeout().toNanos();
    }

    @Override
    public void leaveFor(Errand work) {
        errand = work;
        outdate("a command needs the parameter module");
    }
}
