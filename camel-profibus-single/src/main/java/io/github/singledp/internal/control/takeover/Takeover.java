package io.github.singledp.internal.control.takeover;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.recovery.Recovery;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.session.ProcessSession.Origin;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.ZoneInputs;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Learns a controller's state without sending it process outputs: the setpoints in the parameter module, then the
 * status bits with Rd_Inp in the wanted module. Only then does a {@link ProcessSession} begin.
 */
public final class Takeover implements Stage {
    /** The inputs of a module that has just been configured may be anything until the firmware has looked. */
    private static final long FIRMWARE_LOOP =
            ReplyClock.LONGEST_FIRMWARE_LOOP + Duration.ofMillis(50).toNanos();
    /** After this, inputs that have not freshened never will. */
    private static final long PATIENCE = 3 * FIRMWARE_LOOP;

    private sealed interface Step {
        /** In the parameter module, before its first turn. */
        record Starting() implements Step {}

        /** In the parameter module, putting back what the end of a process module has cleared. */
        record Recovering() implements Step {}

        /** In the parameter module. */
        record Reading() implements Step {}

        /** The parameters do not tell enough, so Rd_Inp is tried in the parameter module, where failing is harmless. */
        record TryingReadInputs(Adoption adoption, Refusal otherwise) implements Step {}

        /** The wanted module is being configured. */
        record Configuring(Adoption adoption) implements Step {}

        /** In the wanted module, waiting for Rd_Inp to show a valid status. */
        record Inspecting(Adoption adoption, long since) implements Step {}
    }

    private final Context context;
    private final Memory memory;
    private final Host host;
    private final ParameterChannel channel;
    private final Readings readings;
    private final TakeoverReads reads;
    private final @Nullable Recovery recovery;

    private Step step = new Step.Starting();
    private List<Baseline.Zone> toPutBack = List.of();
    /** The last that Rd_Inp showed in the wanted module, unless it was blank or left over. */
    private List<ZoneInputs> status = List.of();

    /** {@code left} is the state of the process module that this takeover ends, if any. */
    public Takeover(Context context, Host host, @Nullable Baseline left) {
        this.context = context;
        this.memory = context.memory();
        this.host = host;
        this.channel = context.newChannel();
        this.readings = new Readings(context.model());
        this.reads = new TakeoverReads(context, channel, readings);
        this.recovery = left == null || !hasParameterModule() ? null : new Recovery(context, channel, left);
    }

    private boolean hasParameterModule() {
        return context.access() == Access.ANY_MODULE;
    }

    private @Nullable Adoption adoptionInWantedModule() {
        return step instanceof Step.Configuring configuring
                ? configuring.adoption()
                : step instanceof Step.Inspecting inspecting ? inspecting.adoption() : null;
    }

    /** Whether a refused configuration would be that of the wanted module. */
    public boolean isConfiguring() {
        return step instanceof Step.Configuring;
    }

    @Override
    public IoLengths module() {
        return adoptionInWantedModule() == null && hasParameterModule()
                ? ModuleKind.CHANNEL
                : memory.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        if (step instanceof Step.Starting) {
            step = new Step.Recovering();
            memory.takeoverBegan();
            Futures.whenDone(recover().thenCompose(recovered -> read()).thenRun(this::adopt), done -> {}, this::giveUp);
        }
    }

    private CompletableFuture<?> recover() {
        Recovery pending = recovery;
        if (pending == null) {
            return completedFuture(true);
        }
        return pending.check().thenCompose(cleared -> {
            toPutBack = cleared ? pending.beyondChannel() : List.of();
            return cleared ? pending.putBack().thenApply(done -> true) : completedFuture(true);
        });
    }

    private CompletableFuture<?> read() {
        step = new Step.Reading();
        return hasParameterModule() ? reads.run() : completedFuture(true);
    }

    private void adopt() {
        warnIfDropped();
        memory.setReadings(readings);
        Adoption adoption = new Adoption(context, readings, toPutBack);
        step = new Step.Configuring(adoption);
        if (hasParameterModule() && reads.includeSwitches()) {
            try {
                adoption.fromParameters();
            } catch (Refusal insufficient) {
                step = new Step.TryingReadInputs(adoption, insufficient);
                if (memory.findings().readInputs() == ReadInputs.STALE) {
                    throw insufficient;
                }
            }
        }
    }

    /** After a loss that was not our doing nothing is put back, since nobody knows what has happened meanwhile. */
    private void warnIfDropped() {
        Baseline before = memory.beforeLoss();
        memory.setBeforeLoss(null);
        if (before != null && Recovery.looksCleared(before, readings)) {
            context.warn("the controller dropped its state while it was out of data exchange, and nothing is switched"
                    + " on again; if it did not lose power, " + Recovery.CURE);
        }
    }

    @Override
    public @Nullable Bytes outputs() {
        boolean asks = step instanceof Step.Starting || step instanceof Step.Recovering || step instanceof Step.Reading;
        return asks && hasParameterModule() ? channel.outputs() : null;
    }

    @Override
    public void inputs(Bytes inputs) {
        if (step instanceof Step.TryingReadInputs trying) {
            step = new Step.Configuring(trying.adoption());
        } else if (step instanceof Step.Configuring configuring) {
            step = new Step.Inspecting(configuring.adoption(), context.clock().now());
        } else if (step instanceof Step.Inspecting inspecting) {
            inspect(inspecting.adoption(), inputs, context.clock().now() - inspecting.since());
        } else if (hasParameterModule()) {
            channel.inputs(inputs);
        }
    }

    private void inspect(Adoption adoption, Bytes inputs, long waited) {
        Bytes image = inputs.slice(0, memory.layout().image().inputBytes());

        boolean filled = !memory.isBlank(image) && !ParameterChannel.isLeftOver(image);
        status = filled ? memory.layout().decode(image) : List.of();
        if (filled && waited >= FIRMWARE_LOOP && adoption.agreesWith(status)) {
            memory.found(ReadInputs.FRESH);
            begin(adoption, Origin.STATUS, adoption.fromStatus(status), image);
        } else if (waited < PATIENCE) {
            return;
        } else if (filled && !memory.disagreesAgain()) {
            // Either may be out of date, so both are read again.
            host.takeOverAnew();
        } else {
            goWithout(ReadInputs.STALE, adoption);
        }
    }

    @Override
    public void inputsRefused() {
        Adoption adoption = adoptionInWantedModule();
        if (step instanceof Step.TryingReadInputs trying) {
            memory.found(ReadInputs.REFUSED);
            giveUp(trying.otherwise());
        } else if (adoption != null) {
            goWithout(ReadInputs.REFUSED, adoption);
        }
    }

    private void goWithout(ReadInputs finding, Adoption adoption) {
        boolean switchesRead = reads.includeSwitches() || !hasParameterModule();
        memory.found(finding);
        if (!switchesRead) {
            host.takeOverAnew();
            return;
        }
        try {
            begin(adoption, Origin.INFERENCE, adoption.fromParameters(), null);
        } catch (Refusal insufficient) {
            giveUp(insufficient);
        }
    }

    private void begin(Adoption adoption, Origin origin, Zones zones, @Nullable Bytes image) {
        memory.setScales(adoption.scales());
        host.enter(new ProcessSession(context, host, adoption.putsBack() ? Origin.DECISION : origin, zones, image));
    }

    private void giveUp(Refusal refusal) {
        host.block("the controller's state cannot be learnt, so no outputs are sent: " + refusal.getMessage());
    }

    @Override
    public boolean runsBetweenCycles() {
        return true;
    }

    @Override
    public @Nullable Baseline baseline() {
        Adoption adoption = adoptionInWantedModule();
        return adoption == null ? null : adoption.baseline(status);
    }

    @Override
    public boolean windsDown() {
        boolean recovering = step instanceof Step.Starting || step instanceof Step.Recovering;
        return (recovery != null && recovering) || !toPutBack.isEmpty();
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        return module().equals(ModuleKind.CHANNEL) ? channel.idle() : null;
    }
}
