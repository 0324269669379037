// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.model.Switch;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * Switches a zone off in a process module whose images cannot be published. The control bit goes first, as it outranks
 * the channel. The status confirms it, or else the channel does.
 *
 * @param hasStatus whether the newest inputs held a process image
 */
public record OfflineSwitchOff(ImageCommands commands, BooleanSupplier hasStatus) implements CommandQueue.Runner {
    @Override
    public CompletableFuture<?> run(RunningCommand running) {
        ZoneControl zone = commands.zoneOf(running);
        boolean persist = running.command.operation() instanceof Operation.SetSwitch set && set.persist();
        ChannelCommands channel = commands.viaChannel("switching off while offline");
        if (hasStatus.getAsBoolean()) {
            commands.requireRemote(zone);
        }
        running.commitEffect(() -> {});
        zone.switchOff();
        return commands.clock().untilSettled().thenCompose(settled -> {
            if (zone.outputs().is(Switch.ON)) {
                throw Proposal.wentLocal();
            }
            return !persist && showsOff(zone)
                    ? completedFuture(false)
                    : channel.write(
                                    running,
                                    commands.context().settings().target(zone.number(), Switch.ON.toString()),
                                    Decimals.of(false),
                                    persist)
                            .thenApply(written -> false);
        });
    }

    private boolean showsOff(ZoneControl zone) {
        return hasStatus.getAsBoolean()
                && !zone.status().is(Switch.ON)
                && !zone.status().is(Switch.COOL_DOWN);
    }
}
