package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Sends each command the right way while there is a process image, which outranks the channel for what it carries. */
public record ImageCommands(Context context, ImageAccess image) implements CommandQueue.Runner {
    @Override
    public CompletableFuture<?> run(RunningCommand running) {
        ZoneControl zone = image.zone(running.command.zone());
        Operation operation = running.command.operation();
        if (operation instanceof Operation.Read read) {
            return read(zone, read);
        }
        requireRemote(zone);
        boolean switchesOff = operation instanceof Operation.SetSwitch set && set.which() == Switch.ON && !set.active();
        if (image.isWatching() && !switchesOff) {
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
                ? new ExternalTemperatureWrite(this, running, zone, external.value()).run()
                : clearErrors(running, zone);
    }

    private CompletableFuture<?> read(ZoneControl zone, Operation.Read read) {
        requireSensor(zone, read);
        Optional<Switch> which = Switch.named(read.name());
        if (which.isPresent()) {
            return completedFuture(zone.status().is(which.get()));
        }
        Object shown = context.publisher().valueOf(zone.number(), read.name());
        if (shown != null && (image.channel() == null || image.isWatching())) {
            return completedFuture(shown);
        }
        return viaChannel("reading " + read.name())
                .read(zone.number(), requireNonNull(read.parameter()))
                .thenApply(value -> {
                    requireSensor(zone, read);
                    return value;
                });
    }

    /** No manual says what a broken sensor reads as. */
    private static void requireSensor(ZoneControl zone, Operation.Read read) {
        if (read.name().equals(Measurement.TEMPERATURE.toString())
                && zone.status().hasSensorBreak()) {
            throw ChannelCommands.noValidValue(read.name());
        }
    }

    private CompletableFuture<?> write(RunningCommand running, ZoneControl zone, Operation.Write write) {
        ChannelCommands commands = viaChannel("writing " + write.parameter().name());
        ZoneParameter target = new ZoneParameter(zone.number(), write.parameter());
        if (write.parameter().kind() == Parameter.Kind.UNIT) {
            return new UnitWrite(commands, running, target, write).run(change -> {
                if (zone.externalTemperature() != null) {
                    throw new Refusal(
                            Reason.NOT_POSSIBLE,
                            "an externalTemperature is in control, and would mean another in a new unit; write null to it first");
                }
                return image.rescaling(change);
            });
        }
        Supplier<CompletableFuture<BigDecimal>> writing =
                () -> commands.write(running, target, write.value(), write.persist());
        if (write.parameter().kind() != Parameter.Kind.LIMIT) {
            return writing.get();
        }
        return awaitSetpointInForce(commands, zone)
                .thenCompose(inForce -> writing.get())
                .thenCompose(value -> refollow(commands, zone).thenApply(done -> value));
    }

    /** A setpoint that a limit keeps out must be gone from the outputs and the firmware before the limit is lifted. */
    private CompletableFuture<?> awaitSetpointInForce(ChannelCommands commands, ZoneControl zone) {
        CompletableFuture<?> followed =
                zone.status().setpointRejected() ? refollow(commands, zone) : completedFuture(true);
        return followed.thenCompose(done -> clock().until(() -> zone.setpoint().isSettled(clock())));
    }

    /** A new limit may have moved the setpoint, and the old one must not return when the limit is lifted. */
    private CompletableFuture<?> refollow(ChannelCommands commands, ZoneControl zone) {
        context.wear().forget(setpointOf(zone));
        zone.setpoint().noteChange();
        return commands.channel().read(setpointOf(zone)).handle((reading, failure) -> {
            if (failure == null) {
                image.adopt(zone, reading);
            } else {
                zone.setpoint().withhold();
            }
            return true;
        });
    }

    private CompletableFuture<?> clearErrors(RunningCommand running, ZoneControl zone) {
        running.commit();
        zone.setClearErrors(true);
        ReplyClock.Mark sent = clock().mark();
        return clock().until(() -> clock().isSettled(sent) && !hasErrors(zone)).thenApply(cleared -> {
            zone.setClearErrors(false);
            if (!cleared) {
                throw new Refusal(Reason.TIMEOUT, "the controller still shows an error; its cause may persist");
            }
            return true;
        });
    }

    private static boolean hasErrors(ZoneControl zone) {
        List<String> alarms = zone.status().alarms();
        return alarms.contains(ZoneInputs.SYSTEM_ERROR) || alarms.contains(ZoneInputs.AUTOTUNE_ERROR);
    }

    ReplyClock clock() {
        return context.clock();
    }

    ZoneParameter setpointOf(ZoneControl zone) {
        return context.settings().target(zone.number(), Parameter.SETPOINT);
    }

    void requireRemote(ZoneControl zone) {
        if (!zone.status().remote()) {
            throw new Refusal(Reason.NOT_REMOTE, ChannelError.NOT_REMOTE.meaning());
        }
    }

    ChannelCommands viaChannel(String need) {
        ParameterChannel channel = image.channel();
        if (channel == null) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "%s needs the parameter channel, which module=%s lacks; use a combined module"
                            .formatted(need, context.settings().layout().module()));
        }
        if (image.isWatching()) {
            throw new Refusal(Reason.NOT_POSSIBLE, need + " must wait for the end of the evacuation");
        }
        return new ChannelCommands(context, channel);
    }

    /**
     * Fails a change that was withdrawn because the controller is in local mode. That proves it had no effect only if
     * the controller stays in local mode until the withdrawal has reached it.
     */
    <T> CompletableFuture<T> failAsLocal(ZoneControl zone) {
        ReplyClock.Mark withdrawn = clock().mark();
        return clock().until(() -> zone.status().remote() || clock().isSettled(withdrawn))
                .thenApply(done -> {
                    // A gateway's inputs are no reply to our outputs, so those may have come first.
                    if (context.access() == Access.GATEWAY) {
                        throw new Refusal(
                                Reason.TIMEOUT,
                                "the controller went to local mode during the write; read the value back");
                    }
                    requireRemote(zone);
                    throw new Refusal(
                            Reason.TIMEOUT,
                            "the controller went to local mode and back during the write; read the value back");
                });
    }

    /** Once a change is in the outputs, a failed check leaves the outcome open. */
    static Refusal unconfirmed(Refusal cause) {
        return cause.reason().changedNothing()
                ? new Refusal(Reason.DEVICE_ERROR, "sent, but the check failed: " + cause.getMessage())
                : cause;
    }
}
