// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.single;

import static java.util.Map.entry;

import io.github.singledp.Action;
import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.model.Bits;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.ParameterTable;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The process image of a SINGLE unit. Its control word and status byte use the same bits. */
record SingleModel(
        String name,
        ParameterTable parameters,
        Set<ModuleKind> modules,
        Set<Measurement> measurements,
        Bits<Switch> switchBits,
        Bits<String> alarmBits)
        implements Model {
    private static final Map<Measurement, Integer> WORD_OFFSETS = Map.ofEntries(
            entry(Measurement.TEMPERATURE, 1),
            entry(Measurement.RETURN_TEMPERATURE, 3),
            entry(Measurement.FLOW, 5),
            entry(Measurement.PRESSURE, 7),
            entry(Measurement.POWER, 9),
            entry(Measurement.FILM_TEMPERATURE, 11));
    private static final int OUTPUT_OFFSET = 13;
    private static final int ALARMS_OFFSET = 14;
    private static final int STATUS_OFFSET = 16;
    private static final int STATUS_LOCAL = 0x80;
    private static final int CONTROL_BUS_TEMPERATURE = 0x80;

    @Override
    public List<Integer> moduleSizes() {
        return List.of(1);
    }

    @Override
    public Set<Switch> switches() {
        return switchBits.meanings();
    }

    @Override
    public Set<Action> actions() {
        return EnumSet.of(Action.AUTOTUNE, Action.ABORT_AUTOTUNE, Action.EVACUATE);
    }

    @Override
    public SetpointStorage setpointStorage() {
        return SetpointStorage.NEVER;
    }

    @Override
    public @Nullable Integer fixedDecimals() {
        return null;
    }

    @Override
    public IoLengths imageLengths(boolean extended, int zones) {
        return extended ? new IoLengths(7, 23) : new IoLengths(3, 17);
    }

    @Override
    public Bytes encode(boolean extended, List<ZoneOutputs> zones) {
        ZoneOutputs zone = zones.get(0);
        int control = switchBits.encode(zone.active());
        if (!extended) {
            return Bytes.of(zone.setpoint() >> 8, zone.setpoint(), control);
        }
        Integer external = zone.externalTemperature();
        int actual = external == null ? 0 : external;
        control |= external == null ? 0 : CONTROL_BUS_TEMPERATURE;
        return Bytes.of(zone.setpoint() >> 8, zone.setpoint(), control, actual >> 8, actual, 0, 0);
    }

    @Override
    public ZoneInputs decode(Bytes inputs, int zone) {
        int alarmWord = inputs.unsigned(ALARMS_OFFSET) | inputs.unsigned(ALARMS_OFFSET + 1) << 8;
        List<String> alarms = alarmBits.decode(alarmWord, new ArrayList<>());
        Map<Measurement, Integer> raw = new EnumMap<>(Measurement.class);
        for (Measurement measurement : measurements) {
            Integer offset = WORD_OFFSETS.get(measurement);
            raw.put(measurement, offset == null ? inputs.signed(OUTPUT_OFFSET) : inputs.signed16(offset));
        }
        if (alarms.contains(ZoneInputs.SENSOR_BREAK)) {
            raw.remove(Measurement.TEMPERATURE);
        }
        int status = inputs.unsigned(STATUS_OFFSET);
        return new ZoneInputs(
                raw,
                switchBits.decode(status, EnumSet.noneOf(Switch.class)),
                (status & STATUS_LOCAL) == 0,
                (inputs.unsigned(0) & 1) != 0,
                null,
                alarms,
                alarmBits.undefined(alarmWord));
    }

    @Override
    public int setpointIn(Bytes outputs, int zone) {
        return outputs.signed16(0);
    }

    @Override
    public Set<Switch> switchesIn(Bytes outputs, int zone) {
        return switchBits.decode(outputs.unsigned(2), EnumSet.noneOf(Switch.class));
    }

    /** Code 03 also means a bad command, but we send none. */
    @Override
    public Map<Integer, ChannelError> channelErrors() {
        return Map.of(
                0x03,
                ChannelError.NOT_REMOTE,
                0x05,
                new ChannelError(
                        Reason.INVALID_COMMAND,
                        "the controller refused the request's second byte, or, if it is an SSC, to write this parameter; check model"));
    }
}
