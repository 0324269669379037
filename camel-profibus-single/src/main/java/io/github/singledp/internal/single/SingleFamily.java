// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.single;

import static io.github.singledp.internal.model.Measurement.FILM_TEMPERATURE;
import static io.github.singledp.internal.model.Measurement.FLOW;
import static io.github.singledp.internal.model.Measurement.OUTPUT;
import static io.github.singledp.internal.model.Measurement.PRESSURE;
import static io.github.singledp.internal.model.Measurement.RETURN_TEMPERATURE;
import static io.github.singledp.internal.model.Measurement.TEMPERATURE;
import static java.util.Map.entry;

import io.github.singledp.internal.model.Bits;
import io.github.singledp.internal.model.Family;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.ParameterTable;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The SSC, SBC and SBC-T: one image layout, in which each model fills other fields and bits. */
public final class SingleFamily implements Family {
    private static final Bits<Switch> SBC_SWITCHES = new Bits<>(Map.ofEntries(
            entry(0, Switch.ON),
            entry(1, Switch.COOL_DOWN),
            entry(3, Switch.LEAK_STOP),
            entry(4, Switch.EVACUATING),
            entry(5, Switch.SECOND_SETPOINT),
            entry(6, Switch.AUTOTUNING)));
    private static final Bits<Switch> SSC_SWITCHES = SBC_SWITCHES.and(Map.of(2, Switch.EXTERNAL_SENSOR));

    /** Bits 8 to 15 are those of the second alarm byte. */
    private static final Bits<String> SHARED_ALARMS = new Bits<>(Map.ofEntries(
            entry(0, "collective"),
            entry(1, "alarm1"),
            entry(3, "pump"),
            entry(4, "level"),
            entry(5, "flow"),
            entry(6, ZoneInputs.SYSTEM_ERROR),
            entry(7, ZoneInputs.AUTOTUNE_ERROR),
            entry(11, ZoneInputs.SENSOR_BREAK)));

    private static final Bits<String> SBC_ALARMS = SHARED_ALARMS.and(Map.of(8, "supplyTemperature", 14, "runningDry"));
    private static final Bits<String> SSC_ALARMS =
            SHARED_ALARMS.and(Map.of(10, "filmTemperature", 12, "pressureHigh", 14, "nearlyEmpty"));

    @Override
    public List<Model> models() {
        Set<ModuleKind> basic = EnumSet.of(ModuleKind.PROCESS, ModuleKind.PARAMETER, ModuleKind.COMBINED);
        return List.of(
                model(
                        "ssc",
                        EnumSet.allOf(ModuleKind.class),
                        EnumSet.allOf(Measurement.class),
                        SSC_SWITCHES,
                        SSC_ALARMS),
                model("sbc", basic, EnumSet.of(TEMPERATURE, OUTPUT), SBC_SWITCHES, SBC_ALARMS),
                model(
                        "sbc-t",
                        basic,
                        EnumSet.of(TEMPERATURE, RETURN_TEMPERATURE, FILM_TEMPERATURE, FLOW, PRESSURE, OUTPUT),
                        SSC_SWITCHES,
                        SSC_ALARMS));
    }

    private static Model model(
            String name,
            Set<ModuleKind> modules,
            Set<Measurement> measurements,
            Bits<Switch> switches,
            Bits<String> alarms) {
        return new SingleModel(
                name, ParameterTable.load(SingleFamily.class, name), modules, measurements, switches, alarms);
    }
}
