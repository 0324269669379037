package io.github.singledp.internal.control.session;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.Poller;
import io.github.singledp.internal.control.write.ChannelCommands;
import io.github.singledp.internal.control.write.SwitchWrite;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Life in the parameter module, which has no process outputs. The image is put together from parameter reads. */
public final class ParameterSession implements Stage, PollList.Topic {
    private static final Duration LONGEST_PERIOD = Duration.ofSeconds(1);
    /** The bits of resetErrors that match what the process image can clear. */
    private static final BigDecimal SYSTEM_AND_TUNING_ERROR = BigDecimal.valueOf(3);

    private final Context context;
    private final ControllerSettings settings;
    private final Host host;
    private final ParameterChannel channel;
    private final ChannelCommands channelCommands;
    private final Readings readings;
    private final PollList imageRound = new PollList(this);
    private final PollList polledRound;
    private final Poller poller;
    private List<ZoneState> zones = List.of();
    private boolean failed;

    public ParameterSession(Context context, Host host) {
        this.context = context;
        this.settings = context.settings();
        this.host = host;
        this.channel = context.newChannel();
        this.channelCommands = new ChannelCommands(context, channel);
        this.readings = new Readings(settings);
        this.polledRound = new PollList(context.polled());
        this.poller = new Poller(channel, imageRound, polledRound);
    }

    @Override
    public IoLengths module() {
        return ModuleKind.CHANNEL;
    }

    @Override
    public void prepare(CommandQueue commands) {
        poller.poll(!commands.isEmpty(), false, context.clock().now());
        if (context.publisher().offlineReason() == null) {
            commands.run(this::run);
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
    public boolean isHurried() {
        return imageRound.isUnderWay() || polledRound.isUnderWay();
    }

    @Override
    public Bytes farewell() {
        return channel.idle();
    }

    @Override
    public List<ZoneParameter> targets() {
        List<String> names = new ArrayList<>();
        Stream.of(Measurement.values()).map(Measurement::toString).forEach(names::add);
        names.add(Parameter.SETPOINT);
        names.addAll(Readings.namesForSwitches(settings.model()));
        return Readings.targets(settings, settings.zones(), names);
    }

    @Override
    public long periodNanos() {
        return Math.min(context.polled().period().toNanos(), LONGEST_PERIOD.toNanos());
    }

    @Override
    public void read(ZoneParameter target, BigDecimal value) {
        readings.put(target, value);
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        if (refusal.reason() == Reason.TIMEOUT || target.parameter().name().equals(Parameter.SETPOINT)) {
            failed = true;
            host.block("zone %d cannot be read (%s); check model and zones"
                    .formatted(target.zone(), refusal.getMessage()));
        } else {
            readings.refused(target, refusal);
        }
    }

    @Override
    public void roundEnded() {
        if (failed) {
            return;
        }
        List<ZoneState> fresh =
                IntStream.rangeClosed(1, settings.zones()).mapToObj(this::state).toList();
        if (context.polled().takeChange() || !fresh.equals(zones)) {
            zones = fresh;
            context.publisher()
                    .publish(zones, context.polled().values(), context.clock().now());
        } else {
            context.publisher().confirm(context.clock().now());
        }
    }

    private ZoneState state(int zone) {
        Map<Measurement, BigDecimal> measured = new EnumMap<>(Measurement.class);
        for (Measurement measurement : Measurement.values()) {
            BigDecimal value = readings.get(zone, measurement);
            if (value != null && Measurement.isReading(Decimals.raw(value))) {
                measured.put(measurement, value);
            }
        }
        Map<Switch, Boolean> switches = new EnumMap<>(Switch.class);
        for (Switch which : settings.model().switches()) {
            Boolean state = readings.state(zone, which);
            if (state != null) {
                switches.put(which, state);
            }
        }
        return new ZoneState(
                new ZoneState.Status(readings.get(zone, Parameter.SETPOINT), switches, null, null, null, null, 0),
                measured);
    }

    private CompletableFuture<?> run(RunningCommand running) {
        // Local mode does not show here, so an operator may have changed the unit at any time.
        channel.forgetPlaces();
        int zone = running.command.zone();
        Operation operation = running.command.operation();
        if (operation instanceof Operation.Read read && read.parameter() != null) {
            return channelCommands.read(zone, read.parameter());
        }
        if (operation instanceof Operation.Write write) {
            return channelCommands.write(
                    running, new ZoneParameter(zone, write.parameter()), write.value(), write.persist());
        }
        if (operation instanceof Operation.SetSwitch set
                && settings.hasParameter(set.which().toString())) {
            return setSwitch(running, settings.target(zone, set.which().toString()), set);
        }
        if (operation instanceof Operation.ClearErrors && settings.hasParameter(Parameter.RESET_ERRORS)) {
            return channelCommands.write(
                    running, settings.target(zone, Parameter.RESET_ERRORS), SYSTEM_AND_TUNING_ERROR, false);
        }
        throw new Refusal(
                Reason.NOT_POSSIBLE,
                "%s needs the process image, which module=parameter lacks; use module=%s"
                        .formatted(
                                running.command.subject(),
                                operation instanceof Operation.SetExternalTemperature
                                        ? "extended-combined"
                                        : "combined"));
    }

    private CompletableFuture<Boolean> setSwitch(
            RunningCommand running, ZoneParameter target, Operation.SetSwitch set) {
        return channel.read(target)
                .thenCompose(current -> {
                    if (set.which().isOneShot() && set.active() && current.signum() != 0) {
                        throw SwitchWrite.alreadyRunning(set.which());
                    }
                    return channelCommands.writeOver(
                            current, running, target, Decimals.of(set.active()), set.persist());
                })
                .thenApply(written -> set.active());
    }
}
