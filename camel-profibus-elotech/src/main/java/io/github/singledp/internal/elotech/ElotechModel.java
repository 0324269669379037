// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.elotech;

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
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The process image of an Elotech controller: three bytes out and four in per zone, after a word of rejections. */
record ElotechModel(String name, ParameterTable parameters, SetpointStorage setpointStorage, Bits<String> alarmBits)
        implements Model {
    /** The same in the control byte and the status byte. */
    private static final Bits<Switch> SWITCHES =
            new Bits<>(Map.of(0, Switch.ON, 1, Switch.AUTOTUNING, 3, Switch.SECOND_SETPOINT));
    /** Bit 0 is inverted: 0 means on. */
    private static final int INVERTED = 0x01;

    private static final Bits<String> STATUS_ALARMS =
            new Bits<>(Map.of(4, ZoneInputs.AUTOTUNE_ERROR, 6, ZoneInputs.SENSOR_BREAK, 7, ZoneInputs.SYSTEM_ERROR));
    private static final int STATUS_LOCAL = 0x04;
    private static final int STATUS_RAMPING = 0x20;
    private static final int CONTROL_RAM_ONLY = 0x04;
    private static final int CONTROL_CLEAR_ERRORS = 0x90;

    @Override
    public List<Integer> moduleSizes() {
        return List.of(2, 4, 6, 8, 10, 12, 16);
    }

    @Override
    public Set<ModuleKind> modules() {
        return EnumSet.of(ModuleKind.PROCESS, ModuleKind.PARAMETER, ModuleKind.COMBINED);
    }

    @Override
    public Set<Switch> switches() {
        return SWITCHES.meanings();
    }

    @Override
    public Set<Action> actions() {
        return EnumSet.of(Action.AUTOTUNE, Action.ABORT_AUTOTUNE, Action.CLEAR_ERRORS);
    }

    @Override
    public Set<Measurement> measurements() {
        return Set.of(Measurement.TEMPERATURE);
    }

    @Override
    public Integer fixedDecimals() {
        return 1;
    }

    @Override
    public IoLengths imageLengths(boolean extended, int zones) {
        return new IoLengths(3 * zones, 2 + 4 * zones);
    }

    @Override
    public Bytes encode(boolean extended, List<ZoneOutputs> zones) {
        ByteBuffer outputs = ByteBuffer.allocate(3 * zones.size());
        for (ZoneOutputs zone : zones) {
            boolean ramOnly = setpointStorage == SetpointStorage.ON_REQUEST && !zone.store();
            int control = (SWITCHES.encode(zone.active()) ^ INVERTED)
                    | (ramOnly ? CONTROL_RAM_ONLY : 0)
                    | (zone.clearErrors() ? CONTROL_CLEAR_ERRORS : 0);
            outputs.putShort((short) zone.setpoint()).put((byte) control);
        }
        return Bytes.copyOf(outputs.array());
    }

    @Override
    public ZoneInputs decode(Bytes inputs, int zone) {
        int at = 2 + 4 * (zone - 1);
        int status = inputs.unsigned(at + 2);
        int alarmByte = inputs.unsigned(at + 3);
        List<String> alarms = STATUS_ALARMS.decode(status, alarmBits.decode(alarmByte, new ArrayList<>()));
        return new ZoneInputs(
                alarms.contains(ZoneInputs.SENSOR_BREAK)
                        ? Map.of()
                        : Map.of(Measurement.TEMPERATURE, inputs.signed16(at)),
                SWITCHES.decode(status ^ INVERTED, EnumSet.noneOf(Switch.class)),
                (status & STATUS_LOCAL) == 0,
                (inputs.unsigned16(0) & (1 << (zone - 1))) != 0,
                (status & STATUS_RAMPING) != 0,
                alarms,
                alarmBits.undefined(alarmByte));
    }

    @Override
    public int setpointIn(Bytes outputs, int zone) {
        return outputs.signed16(3 * (zone - 1));
    }

    @Override
    public Set<Switch> switchesIn(Bytes outputs, int zone) {
        return SWITCHES.decode(outputs.unsigned(3 * (zone - 1) + 2) ^ INVERTED, EnumSet.noneOf(Switch.class));
    }

    @Override
    public Map<Integer, ChannelError> channelErrors() {
        return Map.of(
                0x03,
                new ChannelError(Reason.INVALID_COMMAND, "the controller does not know the instruction; check model"),
                0x05,
                new ChannelError(Reason.INVALID_COMMAND, "the controller has no such zone"),
                0x07,
                ChannelError.NOT_REMOTE);
    }
}
