package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Sends each command the right way while there is a process image, which outranks the channel for what it carries. */
public record ImageCommands(ProcessSession session) implements CommandQueue.Runner {
    private static final BigDecimal COLDEST_EXTERNAL = BigDecimal.valueOf(-30);
    private static final BigDecimal HOTTEST_EXTERNAL = BigDecimal.valueOf(400);

    @Override
    public CompletableFuture<?> run(RunningCommand running) {
        ZoneControl zone = session.zones().get(running.command.zone() - 1);
        Operation operation = running.command.operation();
        if (operation instanceof Operation.Read read) {
            return read(zone, read);
        }
        requireRemote(zone);
        if (session.isHolding()
                && !(operation instanceof Operation.SetSwitch set && set.which() == Switch.ON && !set.active())) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "an evacuation is under way; wait for its end, or switch the unit off");
        }
        if (operation instanceof Operation.Write write) {
            return write.parameter().name().equals(Parameter.SETPOINT)
                    ? new SetpointWrite(this, running, zone, write).run()
                    : write(running, zone, write);
        }
        if (operation instanceof Operation.SetSwitch set) {
            return new SwitchWrite(this, running, zone, set).run();
        }
        return operation instanceof Operation.SetExternalTemperature external
                ? setExternalTemperature(running, zone, external.value())
                : clearErrors(running, zone);
    }

    private CompletableFuture<?> read(ZoneControl zone, Operation.Read read) {
        Object shown = session.context.publisher().valueOf(zone.number, read.name());
        Parameter parameter = read.parameter();
        boolean noChannel = session.channel == null || session.isHolding();
        if (shown != null && (noChannel || shown instanceof Boolean)) {
            return CompletableFuture.completedFuture(shown);
        }
        return viaChannel("reading " + read.name()).read(zone.number, requireNonNull(parameter));
    }

    private CompletableFuture<?> write(RunningCommand running, ZoneControl zone, Operation.Write write) {
        ChannelCommands commands = viaChannel("writing " + write.parameter().name());
        ZoneParameter target = new ZoneParameter(zone.number, write.parameter());
        if (write.parameter().kind() == Parameter.Kind.UNIT) {
            // With another unit, the setpoint in the outputs would mean another temperature.
            return session.host.detached(channel -> new ChannelCommands(session.context, channel)
                    .write(running, target, write.value(), write.persist()));
        }
        CompletableFuture<BigDecimal> written = commands.write(running, target, write.value(), write.persist());
        return write.parameter().kind() != Parameter.Kind.LIMIT
                ? written
                : written.thenCompose(value -> refollow(commands, zone).thenApply(done -> value));
    }

    /** A new limit may have moved the setpoint, and the old one must not return when the limit is lifted. */
    private CompletableFuture<?> refollow(ChannelCommands commands, ZoneControl zone) {
        return commands.channel()
                .read(session.context.settings().target(zone.number, Parameter.SETPOINT))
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
    private CompletableFuture<?> setExternalTemperature(
            RunningCommand running, ZoneControl zone, @Nullable BigDecimal value) {
        ControllerSettings settings = session.context.settings();
        if (!settings.layout().module().isExtended()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "externalTemperature needs module=extended or module=extended-combined");
        }
        if (value != null && (value.compareTo(COLDEST_EXTERNAL) < 0 || value.compareTo(HOTTEST_EXTERNAL) > 0)) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE, "externalTemperature must be from -30 to 400, not " + Refusal.quote(value));
        }
        BigDecimal fitted =
                value == null ? null : Decimals.fit(Operation.EXTERNAL_TEMPERATURE, value, session.decimals());
        boolean rejectedBefore = session.statusOf(zone).setpointRejected();
        running.commit();
        zone.setExternalTemperature(
                fitted == null ? null : Decimals.raw(fitted),
                clock().now() + settings.externalTemperatureTimeout().toNanos());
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
        ReplyClock.Mark sent = clock().mark();
        ParameterChannel channel = session.channel;
        return channel == null
                ? clock().until(() -> clock().isSettled(sent))
                : Futures.onRefusal(
                        channel.read(session.context.settings().target(zone.number, Parameter.SETPOINT)),
                        ImageCommands::unconfirmed);
    }

    private CompletableFuture<?> clearErrors(RunningCommand running, ZoneControl zone) {
        running.commit();
        zone.clearErrors = true;
        ReplyClock.Mark sent = clock().mark();
        return clock().until(() -> clock().isSettled(sent) && !hasErrors(zone)).thenApply(cleared -> {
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

    ReplyClock clock() {
        return session.context.clock();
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
        return clock().untilShown(() -> true).thenApply(shown -> {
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
