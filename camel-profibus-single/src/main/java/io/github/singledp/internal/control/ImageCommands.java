package io.github.singledp.internal.control;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Task;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sends each order the right way while there is a process image, which outranks the channel for what it carries. */
record ImageCommands(ProcessSession session) implements CommandQueue.Runner {
    private static final BigDecimal COLDEST_EXTERNAL = BigDecimal.valueOf(-30);
    private static final BigDecimal HOTTEST_EXTERNAL = BigDecimal.valueOf(400);

    @Override
    public CompletableFuture<?> run(Attempt attempt) {
        ZoneControl zone = session.zones().get(attempt.order.zone() - 1);
        Task task = attempt.order.task();
        if (task instanceof Task.Read read) {
            return read(zone, read);
        }
        requireRemote(zone);
        if (session.isHolding() && !(task instanceof Task.SetSwitch set && set.which() == Switch.ON && !set.active())) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "an evacuation is under way; wait for its end, or switch the unit off");
        }
        if (task instanceof Task.Write write) {
            return write.parameter().name().equals(Parameter.SETPOINT)
                    ? new SetpointWrite(this, attempt, zone, write).run()
                    : write(attempt, zone, write);
        }
        if (task instanceof Task.SetSwitch set) {
            return new SwitchWrite(this, attempt, zone, set).run();
        }
        return task instanceof Task.SetExternalTemperature external
                ? setExternalTemperature(attempt, zone, external.value())
                : clearErrors(attempt, zone);
    }

    private CompletableFuture<?> read(ZoneControl zone, Task.Read read) {
        Object shown = session.context.publisher().valueOf(zone.number, read.name());
        Parameter parameter = read.parameter();
        boolean noChannel = session.channel == null || session.isHolding();
        if (shown != null && (noChannel || shown instanceof Boolean)) {
            return CompletableFuture.completedFuture(shown);
        }
        return viaChannel("reading " + read.name()).read(zone.number, requireNonNull(parameter));
    }

    private CompletableFuture<?> write(Attempt attempt, ZoneControl zone, Task.Write write) {
        ChannelCommands commands = viaChannel("writing " + write.parameter().name());
        Cell cell = new Cell(zone.number, write.parameter());
        if (write.parameter().kind() == Parameter.Kind.UNIT) {
            // With another unit, the setpoint in the outputs would mean another temperature.
            return session.host.detached(channel ->
                    new ChannelCommands(session.context, channel).write(attempt, cell, write.value(), write.persist()));
        }
        CompletableFuture<BigDecimal> written = commands.write(attempt, cell, write.value(), write.persist());
        return write.parameter().kind() != Parameter.Kind.LIMIT
                ? written
                : written.thenCompose(value -> refollow(commands, zone).thenApply(done -> value));
    }

    /** A new limit may have moved the setpoint, and the old one must not return when the limit is lifted. */
    private CompletableFuture<?> refollow(ChannelCommands commands, ZoneControl zone) {
        return commands.channel()
                .read(session.context.settings().cell(zone.number, Parameter.SETPOINT))
                .handle((reading, failure) -> {
                    if (failure == null) {
                        session.adopt(zone, reading);
                    } else {
                        session.relearn();
                    }
                    return true;
                });
    }

    /** No status bit confirms the value, so the controller must have had time for it and not objected. */
    private CompletableFuture<?> setExternalTemperature(Attempt attempt, ZoneControl zone, @Nullable BigDecimal value) {
        ControllerSettings settings = session.context.settings();
        if (!settings.layout().module().isExtended()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "externalTemperature needs module=extended or module=extended-combined");
        }
        if (value != null && (value.compareTo(COLDEST_EXTERNAL) < 0 || value.compareTo(HOTTEST_EXTERNAL) > 0)) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE, "externalTemperature must be from -30 to 400, not " + Refusal.quote(value));
        }
        BigDecimal fitted = value == null ? null : Decimals.fit(Task.EXTERNAL_TEMPERATURE, value, session.decimals());
        boolean rejectedBefore = session.statusOf(zone).setpointRejected();
        attempt.commit();
        zone.setExternalTemperature(
                fitted == null ? null : Decimals.raw(fitted),
                waits().now() + settings.externalTemperatureTimeout().toNanos());
        return processed(zone).thenApply(done -> {
            ZoneInputs status = session.statusOf(zone);
            if (!status.remote() || (status.setpointRejected() && !rejectedBefore)) {
                zone.setExternalTemperature(null, 0);
                throw new Refusal(
                        Reason.DEVICE_ERROR,
                        "the controller rejected the value or left remote mode; its sensor is in control");
            }
            return fitted;
        });
    }

    /** Completes when the controller has looked at the outputs as they are now. */
    private CompletableFuture<?> processed(ZoneControl zone) {
        Waits.Mark sent = waits().mark();
        ParameterChannel channel = session.channel;
        return channel == null
                ? waits().until(() -> waits().isSettled(sent))
                : Futures.onRefusal(
                        channel.read(session.context.settings().cell(zone.number, Parameter.SETPOINT)),
                        ImageCommands::unconfirmed);
    }

    private CompletableFuture<?> clearErrors(Attempt attempt, ZoneControl zone) {
        attempt.commit();
        zone.clearErrors = true;
        Waits.Mark sent = waits().mark();
        return waits().until(() -> waits().isSettled(sent) && !hasErrors(zone)).thenApply(cleared -> {
            zone.clearErrors = false;
            if (!cleared) {
                throw new Refusal(Reason.TIMEOUT, "the controller still shows an error; its cause may persist");
            }
            return true;
        });
    }

    private boolean hasErrors(ZoneControl zone) {
        List<String> alarms = session.statusOf(zone).alarms();
        return alarms.contains(ZoneInputs.SYSTEM_ERROR) || alarms.contains(ZoneInputs.AUTOTUNE_ERROR);
    }

    Waits waits() {
        return session.context.waits();
    }

    void requireRemote(ZoneControl zone) {
        if (!session.statusOf(zone).remote()) {
            throw new Refusal(Reason.NOT_REMOTE, ChannelError.NOT_REMOTE.meaning());
        }
    }

    ChannelCommands viaChannel(String need) {
        ParameterChannel channel = session.channel;
        if (channel == null) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "%s needs the parameter channel, which module=%s lacks; use a combined module"
                            .formatted(need, session.context.settings().layout().module()));
        }
        if (session.isHolding()) {
            throw new Refusal(Reason.NOT_POSSIBLE, need + " must wait for the end of the evacuation");
        }
        return new ChannelCommands(session.context, channel);
    }

    /**
     * Fails a change that was withdrawn because the controller is in local mode. That proves it had no effect only if
     * the controller is still in local mode once the withdrawal has reached it.
     */
    <T> CompletableFuture<T> failAsLocal(ZoneControl zone) {
        return waits().untilShown(() -> true).thenApply(shown -> {
            requireRemote(zone);
            throw new Refusal(
                    Reason.TIMEOUT, "the controller went to local mode and back during the write; read the value back");
        });
    }

    /** Once a change is in the outputs, a failed check leaves the outcome open. */
    static Refusal unconfirmed(Refusal cause) {
        return cause.reason().changedNothing()
                ? new Refusal(Reason.DEVICE_ERROR, "sent, but the check failed: " + cause.getMessage())
                : cause;
    }
}
