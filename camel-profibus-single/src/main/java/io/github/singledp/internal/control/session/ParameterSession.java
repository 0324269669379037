// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.write.ChannelCommands;
import io.github.singledp.internal.control.write.ParameterCommands;
import io.github.singledp.internal.model.ModuleKind;
import java.time.Duration;

/** Life in the parameter module, which has no process outputs. The image is put together from parameter reads. */
public final class ParameterSession implements Stage {
    /** With nobody to consume images, commands that follow each other within this time have the bus to themselves. */
    private static final long COMMAND_GAP = Duration.ofMillis(250).toNanos();

    private final Context context;
    private final ParameterChannel channel;
    private final CommandQueue.Runner runner;
    private final PollList imagePolls;
    private final PollList parameterPolls;
    private final Poller poller;

    private long commandsUntil;

    public ParameterSession(Context context, Host host) {
        this.context = context;
        this.channel = context.newChannel();

        this.imagePolls = new PollList(new ImageFromParameters(context, host));
        this.runner = new ParameterCommands(new ChannelCommands(context, channel), imagePolls::restart);
        this.parameterPolls = new PollList(context.polled());
        this.poller = new Poller(channel, imagePolls, parameterPolls);
    }

    @Override
    public IoLengths module() {
        return ModuleKind.CHANNEL;
    }

    @Override
    public void prepare(CommandQueue commands) {

        if (context.takesOnlySwitchOffs() && !commands.isEmpty()) {
            // A poll that fails would end this stage, and the command with it.
            if (channel.isFree()) {
                imagePolls.interrupt();
                context.runSwitchOffs(commands, runner);
            }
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
        return imagePolls.isUnderWay() || parameterPolls.isUnderWay();
    }

    @Override
    public Bytes lastOutputs() {
        return channel.idle();
    }
}
