package io.github.singledp.internal.control.takeover;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What a takeover reads in the parameter module. */
record TakeoverReads(Context context, ParameterChannel channel, Readings readings) {
    /** The first answer shows that the firmware has seen an earlier master's last outputs, or the zeros after them. */
    CompletableFuture<?> run() {
        return readings.read(channel, List.of(context.settings().target(1, Measurement.TEMPERATURE.toString())))
                .thenCompose(answered -> context.clock().untilReacted())
                .thenCompose(reacted -> findModuleSize())
                .thenCompose(found -> readings.read(channel, targets()));
    }

    /** An Elotech takes the module for all the zones that it has, however few are in use. */
    private CompletableFuture<?> findModuleSize() {
        Memory memory = context.memory();
        int size = memory.layout().moduleZones();
        Optional<Integer> larger = context.settings().moduleSizes().stream()
                .filter(each -> each > size)
                .findFirst();
        if (larger.isEmpty() || memory.isSizeSettled()) {
            return completedFuture(true);
        }
        return readings.read(channel, List.of(context.settings().target(size + 1, Parameter.SETPOINT)))
                .thenCompose(read -> {
                    if (readings.get(size + 1, Parameter.SETPOINT) == null) {
                        return completedFuture(true);
                    }
                    memory.tryOut(memory.layout().withZones(larger.get()));
                    return findModuleSize().thenApply(found -> true);
                });
    }

    /** What changes least comes first, so that the rest is as fresh as it can be. */
    private List<ZoneParameter> targets() {
        Model model = context.model();
        Layout layout = context.memory().layout();
        List<ZoneParameter> targets = new ArrayList<>(Readings.inZone(model, 1, Readings.namesForScales(model)));

        Set<String> names = new LinkedHashSet<>();
        if (!layout.module().hasChannel()) {
            model.measurements().stream()
                    .filter(measurement -> measurement.isTemperature() && model.fixedDecimals() == null)
                    .forEach(measurement -> names.add(measurement.toString()));
            names.addAll(List.of(Parameter.LOWEST_SETPOINT, Parameter.HIGHEST_SETPOINT, Parameter.SECOND_SETPOINT));
        }
        names.add(Parameter.SETPOINT);
        if (includeSwitches()) {
            if (model.measurements().contains(Measurement.OUTPUT)) {
                names.add(Measurement.OUTPUT.toString());
            }
            names.addAll(Readings.namesForSwitches(model));
        }
        names.add(Switch.ON.toString());
        targets.addAll(Readings.inZones(model, layout.moduleZones(), List.copyOf(names)));
        return targets;
    }

    /** Coming back for the switches would mean leaving the process module, so they are read unless Rd_Inp is sure. */
    boolean includeSwitches() {
        return context.memory().findings().readInputs() != Findings.ReadInputs.FRESH;
    }
}
