// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** Reads and writes that go through the parameter channel. */
public record ChannelCommands(Context context, ParameterChannel channel) {
    public CompletableFuture<Object> read(int zone, Parameter parameter) {
        ZoneParameter target = new ZoneParameter(zone, parameter);
        return channel.read(target).thenApply(value -> {
            if (PolledParameters.isSensorBreak(target, value)) {
                throw noValidValue(parameter.name());
            }
            return Switch.named(parameter.name()).isPresent() ? (Object) (value.signum() != 0) : value;
        });
    }

    static Refusal noValidValue(String name) {
        return new Refusal(Reason.NOT_POSSIBLE, name + " has no valid value; check its sensor");
    }

    /** Fails if the switch would select a setpoint beyond the producer's range. */
    public CompletableFuture<?> requireRange(int zone, Operation.SetSwitch set) {
        String name = set.boundedSetpoint();
        return name == null
                ? completedFuture(true)
                : channel.read(context.settings().target(zone, name))
                        .thenAccept(setpoint -> set.range().require(name, setpoint));
    }

    /**
     * Reads the parameter first if its decimal places are unknown, since a value is never rounded, or if the value may
     * be stored already, since that would spare the EEPROM a write.
     */
    public CompletableFuture<BigDecimal> write(
            RunningCommand running, ZoneParameter target, BigDecimal value, boolean persist) {
        Integer places = persist && context.wear().holds(target, value) ? null : channel.placesOf(target);
        return places != null
                ? send(running, target, Decimals.fit(target.parameter().name(), value, places), true, persist)
                : channel.read(target).thenCompose(current -> writeOver(current, running, target, value, persist));
    }

    public CompletableFuture<BigDecimal> writeOver(
            BigDecimal current, RunningCommand running, ZoneParameter target, BigDecimal value, boolean persist) {
        BigDecimal fitted = Decimals.fit(target.parameter().name(), value, current.scale());
        return send(running, target, fitted, current.compareTo(fitted) != 0, persist);
    }

    private CompletableFuture<BigDecimal> send(
            RunningCommand running, ZoneParameter target, BigDecimal value, boolean changes, boolean persist) {
        EepromCost cost = new EepromCost(context, target, value, changes, persist);
        cost.requireBudget();
        return cost.settle(
                running,
                channel.write(target, value, cost.stores(), () -> {
                    running.commit();
                    cost.charge();
                }),
                false);
    }
}
