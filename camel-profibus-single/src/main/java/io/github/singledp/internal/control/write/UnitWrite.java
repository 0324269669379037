package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Writes a unit or measuring range. It ends only when the controller has had time to convert its values. */
public record UnitWrite(ChannelCommands commands, RunningCommand running, ZoneParameter target, Operation.Write write) {
    /** {@code shield} runs the change itself, once it is certain that there is one and that it may be sent. */
    public CompletableFuture<BigDecimal> run(
            Function<Supplier<CompletableFuture<BigDecimal>>, CompletableFuture<BigDecimal>> shield) {
        return commands.channel().read(target).thenCompose(current -> {
            BigDecimal value = Decimals.fit(target.parameter().name(), write.value(), current.scale());
            if (value.compareTo(current) == 0) {
                return send(current);
            }
            new EepromCost(commands.context(), target, value, true, write.persist()).requireBudget();
            running.refuseIfExpired();
            return shield.apply(() -> readSetpoint().thenCompose(before -> change(current, before)));
        });
    }

    private CompletableFuture<BigDecimal> send(BigDecimal current) {
        return commands.writeOver(current, running, target, write.value(), write.persist());
    }

    private CompletableFuture<BigDecimal> readSetpoint() {
        return commands.channel().read(commands.context().settings().target(target.zone(), Parameter.SETPOINT));
    }

    private CompletableFuture<BigDecimal> change(BigDecimal current, BigDecimal setpointBefore) {
        CompletableFuture<BigDecimal> written = send(current);
        return written.handle((value, failure) ->
                        failure == null || !Refusal.behind(failure).reason().changedNothing())
                .thenCompose(
                        changed -> changed ? awaitConversion(setpointBefore, clock().mark()) : completedFuture(true))
                .thenCompose(converted -> written);
    }

    /** A setpoint that stays as it was may yet be converted, or may never be, so that takes the whole timeout. */
    private CompletableFuture<Boolean> awaitConversion(BigDecimal before, ReplyClock.Mark since) {
        commands.channel().forgetPlaces();
        commands.context().wear().forgetOthersThan(target);
        return readSetpoint()
                .handle((reading, failure) -> failure != null || reading.compareTo(before) != 0)
                .thenCompose(done ->
                        done || clock().isOverdue(since) ? clock().untilSettled() : awaitConversion(before, since));
    }

    private ReplyClock clock() {
        return commands.context().clock();
    }
}
