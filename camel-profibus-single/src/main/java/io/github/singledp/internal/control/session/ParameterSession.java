package io.github.singledp.internal.control.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.recovery.Recovery;
import io.github.singledp.internal.control.write.ChannelCommands;
import io.github.singledp.internal.control.write.ParameterCommands;
import io.github.singledp.internal.model.ModuleKind;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Life in the parameter module, which has no process outputs. The image is put together from parameter reads. */
public final class ParameterSession implements Stage {
    /** With nobody to consume images, commands that follow each other within this time have the bus to themselves. */
    private static final long COMMAND_GAP = Duration.ofMillis(250).toNanos();

    private enum State {
        /** A process module has just ended, and what that cleared is yet to be put back. */
        RECOVERING,
        EXCHANGING,
        STOPPING
    }

    private final Context context;
    private final ParameterChannel channel;
    private final CommandQueue.Runner runner;
    private final PollList imagePolls;
    private final PollList parameterPolls;
    private final Poller poller;

    private State state = State.EXCHANGING;
    private long commandsUntil;

    /** {@code left} is the state of a process module in which the station was found, if any. */
    public ParameterSession(Context context, Host host, @Nullable Baseline left) {
        this.context = context;
        this.channel = context.newChannel();
        this.runner = new ParameterCommands(new ChannelCommands(context, channel));
        this.imagePolls = new PollList(new ImageFromParameters(context, host));
        this.parameterPolls = new PollList(context.polled());
        this.poller = new Poller(channel, imagePolls, parameterPolls);
        if (left != null) {
            recover(new Recovery(context, channel, left), host);
        }
    }

    private void recover(Recovery recovery, Host host) {
        state = State.RECOVERING;
        Futures.whenDone(
                recovery.check().thenCompose(cleared -> cleared ? putBack(recovery) : completedFuture(true)),
                done -> state = State.EXCHANGING,
                refusal -> host.block(refusal.getMessage()));
    }

    private CompletableFuture<Boolean> putBack(Recovery recovery) {
        if (!recovery.beyondChannel().isEmpty()) {
            recovery.warn(
                    "module=parameter cannot put back a second setpoint or a cool-down, so look at the controller");
        }
        return recovery.putBack().thenApply(done -> true);
    }

    @Override
    public IoLengths module() {
        return ModuleKind.CHANNEL;
    }

    @Override
    public void prepare(CommandQueue commands) {
        if (state != State.EXCHANGING) {
            return;
        }
        long now = context.clock().now();
        boolean offline = context.publisher().offlineReason() != null;
        commandsUntil = commands.isEmpty() ? commandsUntil : now + COMMAND_GAP;
        if (offline
                || now >= commandsUntil
                || !context.publisher().subscriptions().isEmpty()) {
            poller.poll(!commands.isEmpty(), false, now);
        } else {
            imagePolls.interrupt();
        }
        if (!offline) {
            commands.run(runner);
        }
    }

    @Override
    public Bytes outputs() {
        return channel.outputs();
    }

    @Override
    public void inputs(Bytes inputs) {
        channel.inputs(inputs);
    }

    @Override
    public boolean runsBetweenCycles() {
        return state != State.EXCHANGING || imagePolls.isUnderWay() || parameterPolls.isUnderWay();
    }

    @Override
    public @Nullable Baseline baseline() {
        return null;
    }

    @Override
    public boolean windsDown() {
        state = state == State.RECOVERING ? state : State.STOPPING;
        return state == State.RECOVERING;
    }

    @Override
    public Bytes lastOutputs() {
        return channel.idle();
    }
}
