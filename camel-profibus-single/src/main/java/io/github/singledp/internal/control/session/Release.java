package io.github.singledp.internal.control.session;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.recovery.Recovery;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.ModuleKind;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The end of a process module with onStop=release: the station is let go only once it is as it was. */
public final class Release implements Stage {
    /** What a stop may spend on the parameter channel. The master gives it six seconds in all. */
    private static final long BUDGET = Duration.ofMillis(4500).toNanos();

    private enum State {
        RECOVERING,
        /** Only the process image can put everything back, or do so in time. Leaving that again would clear it again. */
        RETURNING,
        RELEASED,
        HELD
    }

    private final Context context;
    private final Baseline baseline;
    private final ParameterChannel channel;
    private final Recovery recovery;
    private final long deadline;

    private State state = State.RECOVERING;

    /** {@code stopBegan} may be earlier than now, as the session winds down first. */
    public Release(Context context, Baseline baseline, long stopBegan) {
        this.context = context;
        this.baseline = baseline;
        this.channel = context.newChannel();
        this.recovery = new Recovery(context, channel, baseline);
        this.deadline = stopBegan + BUDGET;
        Futures.whenDone(recovery.check(), this::checked, refusal -> {
            warnUnchecked(context);
            state = State.RELEASED;
        });
    }

    public static void warnUnchecked(Context context) {
        context.warn("stopped without making sure that the controller has kept its state; some firmware clears it on"
                + " leaving data exchange, so look at the controller, and consider onStop=hold or module=parameter");
    }

    private void checked(boolean cleared) {
        if (!cleared) {
            state = State.RELEASED;
        } else if (recovery.beyondChannel().isEmpty() && context.clock().now() + recovery.nanosToPutBack() < deadline) {
            Futures.whenDone(recovery.putBack(), done -> state = State.RELEASED, never -> {});
        } else {
            state = State.RETURNING;
            recovery.warn("only the process image can put it back, so the station stays in data exchange");
        }
    }

    /** Whether the station stays in data exchange after all. */
    public boolean holds() {
        return state == State.RETURNING || state == State.HELD;
    }

    @Override
    public IoLengths module() {
        return holds() ? baseline.layout().lengths() : ModuleKind.CHANNEL;
    }

    @Override
    public void prepare(CommandQueue commands) {}

    @Override
    public Bytes outputs() {
        if (!holds()) {
            return channel.outputs();
        }
        Layout layout = baseline.layout();
        // The decimal places do not show on the wire.
        Zones zones = new Zones(
                layout, baseline.zones().stream().map(zone -> zone.control(0)).toList());
        return zones.encode().concat(layout.module().hasChannel() ? channel.idle() : Bytes.EMPTY);
    }

    @Override
    public void inputs(Bytes inputs) {
        if (!holds()) {
            channel.inputs(inputs);
        } else if (inputs.length() == module().inputBytes()) {
            state = State.HELD;
        }
    }

    @Override
    public boolean runsBetweenCycles() {
        return true;
    }

    @Override
    public @Nullable Baseline baseline() {
        return null;
    }

    @Override
    public boolean windsDown() {
        return state == State.RECOVERING || state == State.RETURNING;
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        return holds() ? null : channel.idle();
    }
}
