package io.github.singledp.internal.control.session;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.write.ImageCommands;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Life in a module with a process image: it keeps the outputs in step with the controller, and publishes the inputs. */
public final class ProcessSession implements Stage {
    /** Without a channel, an operator's setpoint can only be learnt by taking over again. */
    private static final long RELEARN_PERIOD = Duration.ofSeconds(1).toNanos();

    public final Context context;
    public final Host host;
    /** Null if the module has none. */
    public final @Nullable ParameterChannel channel;

    private final ControllerSettings settings;
    private final List<ZoneControl> zones;
    private final ReplyClock.Mark start;
    private final boolean blind;
    private final PollList polledRound;
    private final @Nullable Poller poller;
    private Scales scales;
    private List<ZoneInputs> status = List.of();
    private Bytes image = Bytes.EMPTY;
    private boolean changed;
    private boolean spent;
    /** No outputs are sent, since any would disturb what goes on. The inputs come by Rd_Inp. */
    private boolean holding;
    /** The first inputs contradicted the derived state, and the controller has yet to show the repair. */
    private boolean repairing;

    /** {@code firstInputs} are those from Rd_Inp, or null if the slave refuses that. */
    public ProcessSession(
            Context context, Host host, Scales scales, List<ZoneControl> zones, @Nullable Bytes firstInputs) {
        this.context = context;
        this.settings = context.settings();
        this.host = host;
        this.scales = scales;
        this.zones = zones;
        this.start = context.clock().mark();
        this.blind = firstInputs == null;
        this.channel = settings.layout().module().hasChannel() ? context.newChannel() : null;
        this.polledRound = new PollList(context.polled());
        this.poller =
                channel == null ? null : new Poller(channel, new PollList(new SetpointFollower(this)), polledRound);
        if (firstInputs != null) {
            status = decode(settings, firstInputs);
            holding = mustHold();
        }
    }

    public static List<ZoneInputs> decode(ControllerSettings settings, Bytes inputs) {
        return IntStream.rangeClosed(1, settings.layout().moduleZones())
                .mapToObj(zone -> settings.model().decode(inputs, zone))
                .toList();
    }

    @Override
    public IoLengths module() {
        return settings.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        if (image.isEmpty()) {
            return;
        }
        long now = context.clock().now();
        if (zones.get(0).dropStaleExternalTemperature(now)) {
            context.log().warn("externalTemperature was not refreshed in time; the sensor is in control again", now);
        }
        if (poller != null && !holding) {
            poller.poll(!commands.isEmpty(), isLocal(), now);
        }
        if (!spent) {
            commands.run(new ImageCommands(this));
        }
    }

    @Override
    public @Nullable Bytes outputs() {
        return holding ? null : withImage(channel == null ? Bytes.EMPTY : channel.outputs());
    }

    private Bytes withImage(Bytes channelBytes) {
        List<ZoneOutputs> outputs = new ArrayList<>(zones.size());
        zones.forEach(zone -> outputs.add(zone.outputs()));
        return settings.model()
                .encode(settings.layout().module().isExtended(), outputs)
                .concat(channelBytes);
    }

    @Override
    public void inputs(Bytes inputs) {
        int imageBytes = inputs.length() - (channel == null ? 0 : ModuleKind.CHANNEL.inputBytes());
        Bytes fresh = inputs.slice(0, imageBytes);
        if (!fresh.equals(image)) {
            take(decode(settings, fresh));
            image = fresh;
            changed = true;
        }
        follow();
        if (channel != null && !holding) {
            channel.inputs(inputs.slice(imageBytes, inputs.length()));
        }
        publish();
    }

    private void take(List<ZoneInputs> fresh) {
        for (ZoneControl zone : zones) {
            ZoneInputs now = fresh.get(zone.number - 1);
            if (!zone.isPresent()) {
                continue;
            }
            if (status.isEmpty()) {
                repair(zone, now);
            } else if (channel == null
                    && now.setpointRejected()
                    && !statusOf(zone).setpointRejected()
                    && !zone.hasProposal()) {
                spent |= context.clock().isSettled(start);
            }
        }
        status = fresh;
    }

    /** The first reply of a blind start shows the state from before our outputs. Tuning that they aborted stays so. */
    private void repair(ZoneControl zone, ZoneInputs before) {
        List<Switch> missed = settings.model().switches().stream()
                .filter(which -> which != Switch.EVACUATING && before.is(which) != zone.commands(which))
                .toList();
        if (before.remote() && !missed.isEmpty()) {
            context.log()
                    .warn(
                            "without Rd_Inp, the takeover misjudged " + missed + " of zone " + zone.number,
                            context.clock().now());
            missed.forEach(which -> zone.set(which, before.is(which) && !which.isOneShot()));
            repairing = true;
        }
    }

    private void follow() {
        repairing &= !context.clock().isSettled(start);
        for (ZoneControl zone : zones) {
            zone.noteOneShots(context.clock());
            if (zone.isPresent() && !(repairing && statusOf(zone).remote())) {
                zone.follow(statusOf(zone));
            }
        }
        boolean local = isLocal();
        if (local) {
            context.wear().forgetAll();
            if (channel != null) {
                channel.forgetPlaces();
            }
        }
        boolean unfollowed = local && (channel == null || holding);
        spent |= holding != mustHold() || (unfollowed && context.clock().now() - start.time() >= RELEARN_PERIOD);
    }

    /**
     * During an evacuation that we did not start, a high bit would restart it and a low one would switch the unit on
     * at its end. Without a channel, an operator's setpoint would be overwritten on the return to remote.
     */
    private boolean mustHold() {
        boolean foreignEvacuation =
                status.get(0).is(Switch.EVACUATING) && !zones.get(0).commands(Switch.EVACUATING);
        return !blind && (foreignEvacuation || (channel == null && isLocal()));
    }

    private void publish() {
        if (context.polled().takeChange() || changed) {
            changed = false;
            List<ZoneState> states = zones.stream()
                    .limit(settings.zones())
                    .map(zone -> ZoneState.fromImage(settings.model(), statusOf(zone), scales, zone.setpoint()))
                    .toList();
            context.publisher()
                    .publish(states, context.polled().values(), context.clock().now());
        } else {
            context.publisher().confirm(context.clock().now());
        }
    }

    @Override
    public void inputsRefused() {
        spent = true;
    }

    @Override
    public boolean isHurried() {
        return image.isEmpty() || spent || (!holding && polledRound.isUnderWay());
    }

    @Override
    public boolean isSpent() {
        return spent;
    }

    @Override
    public @Nullable Bytes farewell() {
        if (holding || image.isEmpty()) {
            return null;
        }
        for (ZoneControl zone : zones) {
            zone.setExternalTemperature(null, 0);
            zone.clearErrors = false;
        }
        return withImage(channel == null ? Bytes.EMPTY : channel.idle());
    }

    public List<ZoneControl> zones() {
        return zones;
    }

    public ZoneInputs statusOf(ZoneControl zone) {
        return status.get(zone.number - 1);
    }

    private boolean isLocal() {
        for (ZoneControl zone : zones) {
            if (zone.isPresent() && !statusOf(zone).remote()) {
                return true;
            }
        }
        return false;
    }

    public int decimals() {
        return scales.temperature();
    }

    public boolean isHolding() {
        return holding;
    }

    public void endHold() {
        holding = false;
    }

    public void setpointChanged() {
        changed = true;
    }

    public void relearn() {
        spent = true;
    }

    /** The mark from which a one-shot bit has been low. An earlier master may have left it high. */
    public ReplyClock.Mark lowSince(ZoneControl zone, Switch which) {
        return zone.lastHigh(which).orElse(start);
    }

    /** Follows a reading of the setpoint. Where the image's scale follows the display, a change of it ends the session. */
    public void adopt(ZoneControl zone, BigDecimal reading) {
        if (settings.model().fixedDecimals() == null && reading.scale() != decimals()) {
            scales = new Scales(reading.scale(), scales.others());
            spent = true;
        }
        try {
            changed |= zone.adopt(reading, decimals());
        } catch (Refusal doesNotFitTheImage) {
            spent = true;
        }
    }
}
