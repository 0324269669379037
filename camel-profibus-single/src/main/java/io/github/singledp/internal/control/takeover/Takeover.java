// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.channel.Resolution;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.context.ScaleVerdict;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.recovery.Comparison;
import io.github.singledp.internal.control.recovery.PutBack;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.write.ParameterCommands;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads a controller's state in the parameter module, which has no process outputs. An {@link Inspection} follows. */
public final class Takeover implements Stage {

    /** The manuals do not say how long an evacuation takes beyond the unit's own evacuationTime. */
    private static final long SHORTEST_EVACUATION_WAIT_SECONDS = 30;

    private final Context context;
    private final Memory memory;
    private final Host host;
    private final ParameterChannel channel;
    private final Readings readings;
    private final @Nullable Errand errand;

    private @Nullable Observation owed;
    private boolean started;

    /** Set while Rd_Inp is tried in the parameter module, because the parameters do not tell enough. */
    private @Nullable Adoption incomplete;

    /** {@code owed} is what the first outputs are to put back, if anything. */
    public Takeover(Context context, Host host, @Nullable Observation owed, @Nullable Errand errand) {
        this.context = context;
        this.memory = context.memory();
        this.host = host;
        this.channel = context.newChannel();
        this.readings = new Readings(context.model());
        this.owed = owed;
        this.errand = errand;
    }

    /** Behind a gateway nothing can be read first. The first connection sends what the user has stated. */
    public static Stage behindGateway(Context context, Host host) {
        InitialState initial = context.memory().initial();
        if (initial.setpoint() == null
                || initial.on() == null
                || context.settings().scalesWithoutReading() == null) {
            return Inspection.ofResumed(context, host, context.memory().layout(), null, true);
        }
        Adoption stated = new Adoption(
                context, new Readings(context.model()), context.settings().zones());
        context.knowledge().setScales(stated.scales);
        return new ProcessSession(context, host, stated.state.map(Certainty.STATED, zone -> zone), null);
    }

    /** Behind a gateway there is a takeover only where that has the parameter module. */
    private boolean readsFirst() {
        return context.can().changesModule() || !context.can().isDirect();
    }

    @Override
    public IoLengths module() {
        return readsFirst() ? ModuleKind.CHANNEL : memory.layout().lengths();
    }

    @Override
    public void prepare(CommandQueue commands) {
        // Switching off comes before the reads, which it would outdate. What is owed would switch on again.
        if (!started && owed == null && context.takesOnlySwitchOffs() && !commands.isEmpty()) {
            context.runSwitchOffs(commands, new ParameterCommands(context, channel));
        } else if (!started) {
            started = true;
            CompletableFuture<?> read = readsFirst() ? read() : completedFuture(true);
            Futures.whenDone(read.thenRun(this::adopt), done -> {}, this::giveUp);
        }
    }

    /** The first answer shows that the firmware has seen an earlier master's last outputs, or the zeros after them. */
    private CompletableFuture<?> read() {
        CompletableFuture<?> free = errand == null ? completedFuture(true) : errand.apply(channel);
        return free.thenCompose(done -> read(1, List.of(Measurement.TEMPERATURE.toString())))
                .thenCompose(answered -> context.clock().untilReacted())
                .thenCompose(reacted -> findModuleSize())
                .thenCompose(found -> read(1, Readings.namesForScales(context.model())))
                .thenCompose(scales -> readings.read(
                        channel,
                        Readings.inZones(context.model(), memory.layout().moduleZones(), namesInEachZone())))
                .thenCompose(zones -> read(1, List.of(Measurement.TEMPERATURE.toString())));
    }

    private CompletableFuture<?> read(int zone, List<String> names) {
        return readings.read(channel, Readings.inZone(context.model(), zone, names));
    }

    /** An Elotech takes the module for all the zones that it has, however few are in use. */
    private CompletableFuture<?> findModuleSize() {
        int size = memory.layout().moduleZones();
        Optional<Integer> larger = context.settings().moduleSizes().stream()
                .filter(each -> each > size)
                .findFirst();
        if (larger.isEmpty() || memory.isSizeSettled()) {
            return completedFuture(true);
        }
        return read(size + 1, List.of(Parameter.SETPOINT)).thenCompose(read -> {
            if (readings.get(size + 1, Parameter.SETPOINT) == null) {
                return completedFuture(true);
            }
            memory.tryOut(memory.layout().withZones(larger.get()));
            return findModuleSize().thenApply(found -> true);
        });
    }

    /** What changes least comes first, so that the rest is as fresh as it can be. */
    private List<String> namesInEachZone() {
        Model model = context.model();
        Set<String> names = new LinkedHashSet<>();
        if (!context.can().hasChannel()) {
            names.addAll(List.of(Parameter.LOWEST_SETPOINT, Parameter.HIGHEST_SETPOINT, Parameter.SECOND_SETPOINT));
        }
        if (!context.can().isDirect()) {
            names.add(Parameter.EVACUATION_TIME);
        }
        names.add(Parameter.SETPOINT);
        if (model.measurements().contains(Measurement.OUTPUT)) {
            names.add(Measurement.OUTPUT.toString());
        }
        names.addAll(Readings.namesForSwitches(model));
        return List.copyOf(names);
    }

    private void adopt() {
        // Behind a gateway, the next connection may show the status again, and then goes on with the last outputs.
        if (context.can().isDirect()) {
            warnIfDropped();
        }
        memory.takeoverRead(readings);
        if (!context.publisher().isOnline()) {
            // It may be another controller by now.
            memory.scale().setAccepted(null);
        }
        requireNoLastingMismatch();
        Adoption adoption = new Adoption(context, readings, memory.layout().moduleZones());
        Refusal needsStatus = owed == null ? adoption.needsStatus() : null;
        ReadInputs readInputs = context.knowledge().findings().readInputs();
        if (!context.can().isDirect()) {
            beginUnseen(adoption, needsStatus);
        } else if (needsStatus == null || readInputs == ReadInputs.FRESH || !readsFirst()) {
            host.enter(Inspection.ofConfigured(context, host, adoption, owed), "the parameters are read");
        } else if (readInputs == ReadInputs.STALE && !mayLookAgain()) {
            throw needsStatus;
        } else {
            incomplete = adoption;
        }
    }

    /** Only the image can show that a mismatch is over. Without Rd_Inp, a look at it sends a setpoint that may be wrong. */
    private void requireNoLastingMismatch() {
        ScaleVerdict.Mismatch mismatch = memory.scale().mismatch();
        if (mismatch != null
                && mismatch.resolution().equals(Resolution.of(context.model(), readings))
                && (!mayLookAgain() || context.knowledge().findings().lacksReadInputs())) {
            throw new Refusal(Reason.NOT_POSSIBLE, mismatch.reason());
        }
        memory.scale().setMismatch(null);
    }

    private boolean mayLookAgain() {
        return context.knowledge().mayLookAgain(context.clock().now());
    }

    /** This gateway shows no status before it has outputs. */
    private void beginUnseen(Adoption adoption, @Nullable Refusal needsStatus) {
        if (needsStatus != null) {
            memory.detour().restartTimeOn();
            throw needsStatus;
        }
        Observation last = memory.last();
        BigDecimal evacuationTime = requireNonNullElse(readings.get(1, Parameter.EVACUATION_TIME), BigDecimal.ZERO);
        Duration wait = Duration.ofSeconds(Math.max(SHORTEST_EVACUATION_WAIT_SECONDS, 2 * evacuationTime.longValue()));
        if (last != null
                && last.has(Switch.EVACUATING)
                && adoption.state.has(Switch.ON)
                && memory.detour().timeOn(context.clock().now()) < wait.toNanos()) {
            // No parameter shows an evacuation, and an on bit would restart the unit at its end.
            stayInParameterModule("the controller is on, and may still be evacuating; switch it off, or wait up to "
                    + wait.toSeconds() + " s");
            return;
        }
        context.knowledge().setScales(adoption.scales);
        host.enter(new ProcessSession(context, host, adoption.state, null), "the parameters are read");
    }

    /** After a loss that was not our doing nothing is put back, since nobody knows what has happened meanwhile. */
    private void warnIfDropped() {
        Observation before = memory.last();
        memory.forgetOutputs();
        String dropped = before == null ? null : new Comparison(context.model(), before, readings).dropped();
        if (dropped != null) {
            context.warnOfChange("the controller dropped its state while it was out of data exchange (" + dropped
                    + "), and nothing is put back; unless that was an operator, an alarm or a power failure, "
                    + PutBack.CURE);
        }
    }

    @Override
    public @Nullable Bytes outputs() {
        return incomplete == null && readsFirst() ? channel.outputs() : null;
    }

    @Override
    public void inputs(Bytes inputs) {
        if (incomplete != null) {
            host.enter(
                    Inspection.ofConfigured(context, host, incomplete, null),
                    "the parameters do not tell all, but Rd_Inp is served");
        } else if (readsFirst()) {
            channel.inputs(inputs);
        }
    }

    @Override
    public void inputsRefused() {
        if (incomplete != null) {
            context.knowledge().found(ReadInputs.REFUSED);
            giveUp(requireNonNull(incomplete.needsStatus()));
        }
    }

    private void giveUp(Refusal refusal) {
        if (owed != null) {
            owed = null;
            PutBack.warnUnchecked(context);
        }
        String reason = Inspection.UNKNOWN_STATE + refusal.getMessage();
        if (context.can().isDirect()
                || memory.detour().triesReturn(context.clock().now())) {
            host.block(reason);
        } else {
            stayInParameterModule(reason);
        }
    }

    /** A gateway that goes back to the process module may send zeros, and has no channel to switch off in. */
    private void stayInParameterModule(String reason) {
        context.offline(reason, true);
        host.enter(new Takeover(context, host, null, null), reason);
    }

    @Override
    public boolean runsBetweenCycles() {
        return true;
    }

    @Override
    public @Nullable Observation atStake() {
        return owed;
    }

    @Override
    public boolean owesPutBack() {
        return owed != null;
    }

    @Override
    public @Nullable Bytes lastOutputs() {
        return readsFirst() ? channel.idle() : null;
    }
}
