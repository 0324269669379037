// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/**
 * Carries out commands in the parameter module, where everything goes through the channel.
 *
 * @param afterUnitWrite drops the readings that are in the old unit
 */
public record ParameterCommands(ChannelCommands commands, Runnable afterUnitWrite) implements CommandQueue.Runner {
    /** The bits of resetErrors that match what the process image can clear. */
    private static final BigDecimal SYSTEM_AND_TUNING_ERROR = BigDecimal.valueOf(3);

    /** For a stage that keeps no readings while its commands run. */
    public ParameterCommands(Context context, ParameterChannel channel) {
        this(new ChannelCommands(context, channel), () -> {});
    }

    @Override
    public CompletableFuture<?> run(RunningCommand running) {
        // Local mode does not show here, so an operator may have changed the unit at any time.
        commands.channel().forgetPlaces();
        ControllerSettings settings = commands.context().settings();
        int zone = running.command.zone();
        Operation operation = running.command.operation();
        if (operation instanceof Operation.Read read && read.parameter() != null) {
            return commands.read(zone, read.parameter());
        }
        if (operation instanceof Operation.Write write) {
            ZoneParameter target = new ZoneParameter(zone, write.parameter());
            if (write.parameter().name().equals(Parameter.SETPOINT)) {
                commands.context().knowledge().forgetSetpoint(zone);
            }
            return write.parameter().kind() == Parameter.Kind.UNIT
                    ? new UnitWrite(commands.context(), running, target, write)
                            .run(commands.channel())
                            .whenComplete((value, failure) -> afterUnitWrite.run())
                    : commands.write(running, target, write.value(), write.persist());
        }
        if (operation instanceof Operation.SetSwitch set
                && settings.hasParameter(set.which().toString())) {
            return setSwitch(running, settings.target(zone, set.which().toString()), set);
        }
        if (operation instanceof Operation.ClearErrors && settings.hasParameter(Parameter.RESET_ERRORS)) {
            return commands.write(
                    running, settings.target(zone, Parameter.RESET_ERRORS), SYSTEM_AND_TUNING_ERROR, false);
        }
        throw new Refusal(
                Reason.NOT_POSSIBLE,
                "%s needs the process image, which module=parameter lacks; %s"
                        .formatted(
                                running.command.subject(),
                                settings.adviceToUse(
                                        operation instanceof Operation.SetExternalTemperature
                                                ? "extended-combined"
                                                : "combined")));
    }

    private CompletableFuture<Boolean> setSwitch(
            RunningCommand running, ZoneParameter target, Operation.SetSwitch set) {
        return commands.channel().read(target).thenCompose(current -> {
            boolean active = current.signum() != 0;
            if (set.which().isOneShot() && set.active() && active) {
                throw SwitchWrite.alreadyRunning(set.which());
            }
            CompletableFuture<?> within =
                    active == set.active() ? completedFuture(true) : commands.requireRange(target.zone(), set);
            return within.thenCompose(checked ->
                            commands.writeOver(current, running, target, Decimals.of(set.active()), set.persist()))
                    .thenApply(written -> set.active());
        });
    }
}
