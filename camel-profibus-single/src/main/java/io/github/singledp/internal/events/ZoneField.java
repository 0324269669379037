// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.events;

import io.github.singledp.ControllerEvent;
import io.github.singledp.Zone;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The numbers and switches of a zone, under their names in JSON. */
public record ZoneField(String name, boolean isSwitch, Function<Zone, @Nullable Object> value) {
    public static final String SETPOINT = "setpoint";

    public static final List<ZoneField> ALL = List.of(
            new ZoneField("temperature", false, Zone::temperature),
            new ZoneField(SETPOINT, false, Zone::setpoint),
            new ZoneField("returnTemperature", false, Zone::returnTemperature),
            new ZoneField("filmTemperature", false, Zone::filmTemperature),
            new ZoneField("flow", false, Zone::flow),
            new ZoneField("pressure", false, Zone::pressure),
            new ZoneField("power", false, Zone::power),
            new ZoneField("output", false, Zone::output),
            new ZoneField("on", true, Zone::on),
            new ZoneField("remote", true, Zone::remote),
            new ZoneField("secondSetpoint", true, Zone::secondSetpoint),
            new ZoneField("setpointRejected", true, Zone::setpointRejected),
            new ZoneField("autotuning", true, Zone::autotuning),
            new ZoneField("coolDown", true, Zone::coolDown),
            new ZoneField("evacuating", true, Zone::evacuating),
            new ZoneField("externalSensor", true, Zone::externalSensor),
            new ZoneField("leakStop", true, Zone::leakStop),
            new ZoneField("ramping", true, Zone::ramping));

    /** Those that are set, and not measured. */
    public static final List<ZoneField> STATES = ALL.stream()
            .filter(field -> field.isSwitch || field.name.equals(SETPOINT))
            .toList();

    /** With one for the bits that have no name. Null if the image does not show alarms. */
    public static @Nullable List<String> alarmsOf(Zone zone) {
        List<String> named = zone.alarms();
        return named == null || zone.undefinedAlarmBits() == null
                ? named
                : Stream.concat(named.stream(), Stream.of(ControllerEvent.UNDEFINED_ALARM))
                        .toList();
    }
}
