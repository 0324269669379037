// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Writes a unit or measuring range in the parameter module, where no setpoint is sent that could change its meaning. It
 * ends only when the controller has had time to convert its values.
 */
record UnitWrite(Context context, RunningCommand running, ZoneParameter target, Operation.Write write) {

    CompletableFuture<BigDecimal> run(ParameterChannel channel) {
        return ifChanged(
                channel,
                true,
                current -> readSetpoint(channel).thenCompose(before -> change(channel, current, before)));
    }

    /** Leaves the process module for it, once it is certain that there is a change and that it may be sent. */
    CompletableFuture<BigDecimal> runOutside(ImageAccess image) {
        // Beside a setpoint, even the present unit is sent only to store it: it could arrive after a change at the
        // keypad.
        return ifChanged(image.channel(), write.persist(), current -> {
            requireHarmlessToLeave(image);
            running.commit();
            CompletableFuture<ParameterChannel> arrived = new CompletableFuture<>();
            CompletableFuture<BigDecimal> written = arrived.thenCompose(channel -> {
                if (context.knowledge().findings().leaving() == Findings.Leaving.CLEARS_STATE) {
                    // Getting here has changed the controller, if only for a moment.
                    running.commitEffect(() -> {});
                }
                return run(channel);
            });
            image.leaveFor(channel -> {
                arrived.complete(channel);
                return written.handle((value, failure) -> true);
            });
            return written;
        });
    }

    private void requireHarmlessToLeave(ImageAccess image) {
        String obstacle = null;
        if (context.settings().onStop() == ControllerSettings.OnStop.FOUND_HELD) {
            obstacle = ControllerSettings.HELD_ADVICE;
        } else if (!context.can().changesModule()) {
            obstacle = "this connection cannot change to it; use module=parameter, or the keypad in local mode";
        } else if (image.zone(1).outputs().externalTemperature() != null) {
            obstacle = "an externalTemperature is in control; write null to it first";
        } else if (!image.atStake().canBePutBack()) {
            obstacle =
                    "going there may end a second setpoint, tuning or cool-down, or switch off a controller that is in alarm;"
                            + " end that first";
        }
        if (obstacle != null) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    target.parameter().name() + " is changed in the parameter module, and " + obstacle);
        }
    }

    private CompletableFuture<BigDecimal> ifChanged(
            ParameterChannel channel, boolean sendsSame, Function<BigDecimal, CompletableFuture<BigDecimal>> change) {
        return channel.read(target).thenCompose(current -> {
            BigDecimal value = Decimals.fit(target.parameter().name(), write.value(), current.scale());
            if (value.compareTo(current) == 0) {
                return sendsSame ? send(channel, current) : completedFuture(current);
            }
            new EepromCost(context, target, value, true, write.persist()).requireBudget();
            return change.apply(current);
        });
    }

    private CompletableFuture<BigDecimal> send(ParameterChannel channel, BigDecimal current) {
        return new ChannelCommands(context, channel)
                .writeOver(current, running, target, write.value(), write.persist());
    }

    private CompletableFuture<BigDecimal> readSetpoint(ParameterChannel channel) {
        return channel.read(context.settings().target(target.zone(), Parameter.SETPOINT));
    }

    private CompletableFuture<BigDecimal> change(
            ParameterChannel channel, BigDecimal current, BigDecimal setpointBefore) {
        CompletableFuture<BigDecimal> written = send(channel, current);
        return written.handle((value, failure) ->
                        failure == null || !Refusal.behind(failure).reason().changedNothing())
                .thenCompose(changed -> changed
                        ? awaitConversion(
                                channel, setpointBefore, context.clock().mark())
                        : completedFuture(true))
                .thenCompose(converted -> written);
    }

    /** A setpoint that stays as it was may yet be converted, or may never be, so that takes the whole timeout. */
    private CompletableFuture<Boolean> awaitConversion(
            ParameterChannel channel, BigDecimal before, ReplyClock.Mark since) {
        channel.forgetPlaces();
        context.polled().clear();
        context.wear().forgetOthersThan(target);
        return readSetpoint(channel)
                .handle((reading, failure) -> failure != null || reading.compareTo(before) != 0)
                .thenCompose(done -> done || context.clock().isOverdue(since)
                        ? context.clock().untilSettled()
                        : awaitConversion(channel, before, since));
    }
}
