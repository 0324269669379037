package io.github.singledp.internal.control.takeover;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Learns a controller's state without sending it process outputs: the setpoints in the parameter module, then the
 * status bits with Rd_Inp in the wanted module. Only then does a {@link ProcessSession} begin.
 */
public final class Takeover implements Stage {
    /** What one takeover leaves to the next. */
    public static final class Memory {
        final boolean hasParameterModule;
        public boolean refusesReadInputs;
        /** What the user stated is true of the start alone. */
        boolean initialStateSpent;

        List<ZoneControl> lastZones = List.of();

        public Memory(boolean hasParameterModule) {
            this.hasParameterModule = hasParameterModule;
        }
    }

    private final Context context;
    private final ControllerSettings settings;
    private final Host host;
    private final Memory memory;
    private final Function<ParameterChannel, CompletableFuture<?>> first;
    private final ParameterChannel channel;
    private final Readings readings;
    private boolean begun;
    private boolean reading;
    private @Nullable Adoption adoption;
    private ReplyClock.@Nullable Mark firstLook;

    public Takeover(Context context, Host host, Memory memory) {
        this(context, host, memory, unused -> CompletableFuture.completedFuture(true));
    }

    /** {@code first} runs in the parameter module, before anything is read. */
    public Takeover(Context context, Host host, Memory memory, Function<ParameterChannel, CompletableFuture<?>> first) {
        this.context = context;
        this.settings = context.settings();
        this.host = host;
        this.memory = memory;
        this.first = first;
        this.channel = context.newChannel();
        this.readings = new Readings(settings);
        this.reading = memory.hasParameterModule;
    }

    @Override
    public IoLengths module() {
        return reading ? ModuleKind.CHANNEL : settings.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        if (begun) {
            return;
        }
        begun = true;
        CompletableFuture<?> read = reading ? first.apply(channel) : CompletableFuture.completedFuture(true);
        for (ZoneParameter target : reading ? targets() : List.<ZoneParameter>of()) {
            read = read.thenCompose(previous -> read(target));
        }
        Futures.whenDone(read.thenRun(this::learnt), done -> {}, this::giveUp);
    }

    private List<ZoneParameter> targets() {
        List<String> names = new ArrayList<>(List.of(Parameter.SETPOINT));
        names.addAll(
                memory.refusesReadInputs ? Readings.namesForSwitches(settings.model()) : List.of(Switch.ON.toString()));
        settings.model().measurements().stream()
                .filter(measurement -> !measurement.isTemperature())
                .filter(measurement -> measurement != Measurement.OUTPUT || memory.refusesReadInputs)
                .map(Measurement::toString)
                .forEach(names::add);
        return Readings.targets(settings, settings.layout().moduleZones(), names);
    }

    private CompletableFuture<?> read(ZoneParameter target) {
        return channel.read(target).handle((value, failure) -> {
            if (failure == null) {
                readings.put(target, value);
            } else {
                readings.refused(target, Refusal.behind(failure));
            }
            return true;
        });
    }

    private void learnt() {
        InitialState initial = memory.initialStateSpent ? InitialState.UNSTATED : settings.initial();
        Adoption learnt = new Adoption(settings, readings, initial, memory.lastZones);
        if (memory.refusesReadInputs) {
            // Fails here, in the harmless module, if the parameters do not tell enough.
            learnt.fromParameters();
        }
        adoption = learnt;
        reading = false;
    }

    @Override
    public @Nullable Bytes outputs() {
        return reading ? channel.outputs() : null;
    }

    @Override
    public void inputs(Bytes inputs) {
        if (reading) {
            channel.inputs(inputs);
        } else if (adoption != null) {
            examine(adoption, inputs);
        }
    }

    /** Right after Chk_Cfg a slave's input buffer may not be filled yet, so the status must agree with the parameters. */
    private void examine(Adoption learnt, Bytes inputs) {
        firstLook = firstLook == null ? context.clock().mark() : firstLook;
        List<ZoneInputs> status = ProcessSession.decode(settings, inputs);
        boolean blank = inputs.equals(Bytes.copyOf(new byte[inputs.length()]));
        boolean agrees = learnt.agreesWith(status);
        if (agrees && (!blank || context.clock().isSettled(firstLook))) {
            memory.refusesReadInputs = false;
            begin(learnt, learnt.fromStatus(status), inputs);
        } else if (context.clock().isSettled(firstLook)) {
            host.block("the status bits and the parameter 'on' disagree, so the state is unclear; check the model");
        }
    }

    @Override
    public void inputsRefused() {
        Adoption learnt = adoption;
        if (!memory.refusesReadInputs) {
            memory.refusesReadInputs = true;
            host.enter(new Takeover(context, host, memory));
        } else if (learnt != null) {
            begin(learnt, learnt.fromParameters(), null);
        }
    }

    private void begin(Adoption learnt, List<ZoneControl> zones, @Nullable Bytes inputs) {
        memory.initialStateSpent = true;
        memory.lastZones = zones;
        host.enter(new ProcessSession(context, host, learnt.scales(), zones, inputs));
    }

    private void giveUp(Refusal refusal) {
        host.block("the controller's state cannot be learnt, so no outputs are sent: " + refusal.getMessage());
    }

    @Override
    public boolean isHurried() {
        return true;
    }

    @Override
    public @Nullable Bytes farewell() {
        return reading ? channel.idle() : null;
    }
}
