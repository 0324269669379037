package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.SetpointControl;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.session.ProcessSession.Origin;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes on with a station that is still in data exchange in a process module. Its last outputs say what it was told, and
 * its inputs what it does now. If it cannot go on, it at least notes what is at stake before the station is taken out.
 */
public final class Resumption implements Stage {
    private final Context context;
    private final Memory memory;
    private final Host host;
    private final Layout layout;
    private final boolean wanted;
    /** Null if the station does not tell, or has had none. */
    private final @Nullable Bytes lastOutputs;

    private ReplyClock.@Nullable Mark firstLook;
    private @Nullable List<ZoneInputs> status;

    /** {@code wanted} is false if the station must be configured anew in any case. */
    public Resumption(Context context, Host host, Layout layout, boolean wanted, @Nullable Bytes outputs) {
        this.context = context;
        this.memory = context.memory();
        this.host = host;
        this.layout = layout;
        this.wanted = wanted;
        Zones last = memory.zones();
        if (outputs == null) {
            boolean inForce = memory.areOutputsInForce() && memory.beforeLoss() != null;
            this.lastOutputs =
                    inForce && last != null && last.layout().equals(layout) ? last.encodeWithoutOpenWrites() : null;
        } else {
            boolean usable = outputs.length() == layout.lengths().outputBytes() && !outputs.isAllZero();
            this.lastOutputs = usable ? outputs : null;
        }
    }

    @Override
    public IoLengths module() {
        return layout.lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {}

    @Override
    public @Nullable Bytes outputs() {
        return null;
    }

    /** Outputs from just before the gap may still be on their way through the firmware. */
    @Override
    public void inputs(Bytes inputs) {
        ReplyClock clock = context.clock();
        ReplyClock.Mark since = firstLook == null ? clock.mark() : firstLook;
        firstLook = since;
        Bytes image = inputs.slice(0, layout.image().inputBytes());
        if (!clock.isSettled(since)) {
            return;
        }
        if (!memory.isBlank(image) && !ParameterChannel.isLeftOver(image)) {
            status = layout.decode(image);
            resume(image);
        } else if (context.access() != Access.GATEWAY) {
            inputsRefused();
        } else if (clock.isOverdue(since)) {
            context.offline("the gateway sends a blank process image; check its link to the controller");
        }
    }

    private void resume(Bytes image) {
        // Whether a gateway kept our bit high through the gap is unknown.
        boolean foreignEvacuation =
                shows(1, Switch.EVACUATING) && (!wasTold(1, Switch.EVACUATING) || context.access() == Access.GATEWAY);
        if (!wanted || !canLearnSetpoints()) {
            host.takeOverAnew();
        } else if (!foreignEvacuation || (scales() != null && context.access() != Access.GATEWAY)) {
            begin(Origin.RESUMPTION, image);
        } else if (context.settings().holds() || context.access() == Access.GATEWAY) {
            context.offline("an evacuation is under way that any outputs would disturb; wait for its end");
        } else {
            host.takeOverAnew();
        }
    }

    /** Without the status, only parameters tell what the operator has switched meanwhile, and those take a takeover. */
    @Override
    public void inputsRefused() {
        boolean mustStay = context.settings().holds() || memory.findings().leaving() == Findings.Leaving.CLEARS_STATE;
        if (wanted && mustStay && lastOutputs != null && canLearnSetpoints()) {
            memory.found(ReadInputs.REFUSED);
            begin(Origin.INFERENCE, null);
        } else {
            host.takeOverAnew();
        }
    }

    /** Without a channel, the last outputs must hold setpoints that the controller took, in a known scale. */
    private boolean canLearnSetpoints() {
        if (layout.module().hasChannel()) {
            return true;
        }
        if (scales() == null && context.settings().holds() && wanted) {
            context.warn("module=" + layout.module() + " cannot be resumed without the option decimals; add it");
        }
        boolean taken = context.access() == Access.GATEWAY
                || status == null
                || status.stream().limit(context.settings().zones()).allMatch(Resumption::obeys);
        return scales() != null && taken && numbers().allMatch(zone -> lastSetpoint(zone) != null);
    }

    private static boolean obeys(ZoneInputs zone) {
        return zone.remote() && !zone.setpointRejected();
    }

    private @Nullable Scales scales() {
        return memory.scales() != null ? memory.scales() : context.settings().scalesWithoutReading();
    }

    private IntStream numbers() {
        return IntStream.rangeClosed(1, layout.moduleZones());
    }

    private @Nullable Integer lastSetpoint(int zone) {
        return lastOutputs == null ? null : SetpointControl.in(layout.model(), lastOutputs, zone);
    }

    private boolean wasTold(int zone, Switch which) {
        return lastOutputs != null
                && layout.model().switchesIn(lastOutputs, zone).contains(which);
    }

    private boolean shows(int zone, Switch which) {
        return switches(zone).contains(which);
    }

    private Set<Switch> switches(int zone) {
        if (status != null) {
            return status.get(zone - 1).active();
        }
        return lastOutputs == null ? Set.of() : layout.model().switchesIn(lastOutputs, zone);
    }

    private void begin(Origin origin, @Nullable Bytes image) {
        memory.setScales(scales());
        host.enter(new ProcessSession(
                context,
                host,
                origin,
                new Zones(layout, numbers().mapToObj(this::control).toList()),
                image));
    }

    private ZoneControl control(int number) {
        Integer raw = lastSetpoint(number);
        Scales scales = scales();
        BigDecimal last = raw == null ? null : BigDecimal.valueOf(raw, scales == null ? 0 : scales.temperature());
        SetpointControl setpoint = layout.module().hasChannel()
                ? SetpointControl.withheld(status != null && obeys(status.get(number - 1)) ? last : null)
                : SetpointControl.known(requireNonNull(last), null);
        ZoneControl zone = new ZoneControl(number, setpoint, switches(number));
        if (shows(number, Switch.EVACUATING) && wasTold(number, Switch.EVACUATING)) {
            // The bit is high already, so keeping it so makes no edge.
            zone.restore(Switch.EVACUATING);
        }
        return zone;
    }

    @Override
    public boolean runsBetweenCycles() {
        return status == null;
    }

    @Override
    public @Nullable Baseline baseline() {
        if (lastOutputs == null) {
            return memory.beforeLoss() == null ? null : memory.beforeLoss().unconfirmed();
        }
        return new Baseline(
                layout,
                numbers()
                        .mapToObj(zone -> new Baseline.Zone(
                                zone,
                                lastSetpoint(zone),
                                switches(zone),
                                status != null && status.get(zone - 1).remote()))
                        .toList());
    }

    @Override
    public boolean windsDown() {
        return status == null && !context.settings().holds() && context.access() == Access.ANY_MODULE;
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        return null;
    }
}
