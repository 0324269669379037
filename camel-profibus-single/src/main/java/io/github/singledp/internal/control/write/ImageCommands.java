// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Sends each command the right way while there is a process image, which outranks the channel for what it carries. */
public record ImageCommands(Context context, ImageAccess image) implements CommandQueue.Runner {
    @Override
    public CompletableFuture<?> run(RunningCommand running) {
        ZoneControl zone = zoneOf(running);
        Operation operation = running.command.operation();
        if (operation instanceof Operation.Read read) {
            return read(zone, read);
        }
        requireRemote(zone);
        // What the controller has ended during the last write is still in the outputs, until a reply comes.
        zone.follow();
        if (image.isWatching() && !operation.switchesOff()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "an evacuation is under way; wait for its end, or switch the controller off");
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

    ZoneControl zoneOf(RunningCommand running) {
        if (running.command.zone() > context.settings().layout().moduleZones()) {
            throw new Refusal(Reason.INVALID_COMMAND, "the controller has no zone " + running.command.zone());
        }
        return image.zone(running.command.zone());
    }

    private CompletableFuture<?> read(ZoneControl zone, Operation.Read read) {
        requireSensor(zone, read);
        Optional<Switch> which = Switch.named(read.name());
        if (which.isPresent()) {
            return completedFuture(zone.status().is(which.get()));
        }
        Object shown = context.publisher().valueOf(zone.number(), read.name());
        if (shown != null && (!context.can().hasChannel() || image.isWatching())) {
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
        Supplier<CompletableFuture<BigDecimal>> writing =
                () -> commands.write(running, target, write.value(), write.persist());
        if (write.parameter().scalesTemperatures()) {
            return awaitSettled(zone)
                    .thenCompose(settled -> new UnitWrite(context, running, target, write).runOutside(image));
        }
        return switch (write.parameter().kind()) {
            case UNIT -> writing.get().whenComplete((value, failure) -> image.rescale());
            // A new limit may move the setpoint, and the old one must be gone before that limit is lifted again.
            case LIMIT ->
                awaitSettled(zone).thenCompose(settled -> writing.get()).whenComplete((value, failure) -> {
                    context.wear().forget(setpointOf(zone));
                    image.limits().clear();
                    zone.unsettle();
                });
            default -> writing.get();
        };
    }

    private CompletableFuture<?> clearErrors(RunningCommand running, ZoneControl zone) {
        Proposal proposal = propose(running, zone, ZoneOutputs::withClearErrors);
        return proposal.await(
                () -> proposal.isSettled() && !hasErrors(zone),
                "the controller still shows an error; its cause may persist");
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
        if (!context.can().hasChannel()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "%s needs the parameter channel, which module=%s lacks; %s"
                            .formatted(
                                    need,
                                    context.settings().layout().module(),
                                    context.settings().adviceToUse("combined")));
        }
        if (image.isWatching()) {
            throw new Refusal(Reason.NOT_POSSIBLE, need + " must wait for the end of the evacuation");
        }
        return new ChannelCommands(context, image.channel());
    }

    /** Completes once the controller has acted on the zone's outputs, and has the setpoint in them if that can be read. */
    CompletableFuture<?> awaitSettled(ZoneControl zone) {
        return clock().until(() -> !zone.status().remote()
                        || (zone.isSettled()
                                && (zone.setpoint().known() || !context.can().hasChannel())))
                .thenAccept(settled -> {
                    requireRemote(zone);
                    if (!settled) {
                        throw new Refusal(Reason.BUSY, "the controller's setpoint is being read anew; try again");
                    }
                });
    }

    /** Puts a change into the outputs. Unless it is accepted, it is taken back as the command gets its result. */
    Proposal propose(RunningCommand running, ZoneControl zone, UnaryOperator<ZoneOutputs> change) {
        requireRemote(zone);
        running.commitEffect(zone::abort);
        zone.propose(change);
        return new Proposal(
                context, running, zone, clock().mark(), zone.status().setpointRejected());
    }
}
