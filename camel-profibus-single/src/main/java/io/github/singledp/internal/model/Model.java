// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import io.github.singledp.Action;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One controller model: the bytes of its process image, and its parameters. It holds no state. */
public interface Model {
    /** When a setpoint that arrives in the process image is written to the EEPROM. */
    enum SetpointStorage {
        NEVER,
        ON_REQUEST,
        ALWAYS
    }

    String name();

    ParameterTable parameters();

    /** The numbers of zones for which there is a module, in rising order. */
    List<Integer> moduleSizes();

    default int mostZones() {
        return Collections.max(moduleSizes());
    }

    default boolean isMultizone() {
        return moduleSizes().size() > 1;
    }

    Set<ModuleKind> modules();

    Set<Switch> switches();

    Set<Action> actions();

    SetpointStorage setpointStorage();

    /** The measured values in the process image. */
    Set<Measurement> measurements();

    /** The decimal places of all temperatures in the image, or null where they follow the controller's display. */
    @Nullable
    Integer fixedDecimals();

    /** The lengths of the process image, without the parameter channel. */
    IoLengths imageLengths(boolean extended, int zones);

    Bytes encode(boolean extended, List<ZoneOutputs> zones);

    /** Decodes the zone with this number, counted from 1. */
    ZoneInputs decode(Bytes inputs, int zone);

    /** What a zone shows when every bit is set: all alarms, and all states that the model has. */
    default ZoneInputs everything() {
        byte[] ones = new byte[imageLengths(false, 1).inputBytes()];
        Arrays.fill(ones, (byte) -1);
        return decode(Bytes.copyOf(ones), 1);
    }

    /** The raw setpoint that a master sends to this zone. */
    int setpointIn(Bytes outputs, int zone);

    /** The switches that a master's outputs set in this zone. */
    Set<Switch> switchesIn(Bytes outputs, int zone);

    /** Whether outputs of all zeros switch a zone on. */
    default boolean zerosSwitchOn() {
        return switchesIn(Bytes.of(0, 0, 0), 1).contains(Switch.ON);
    }

    /** The error codes of the parameter channel, beyond those that all models share. */
    Map<Integer, ChannelError> channelErrors();
}
