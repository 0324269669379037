// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One controller's options.
 *
 * @param layout the module to try first
 * @param moduleSizes the numbers of zones that the module may turn out to have
 * @param zones the zones in use; the module may have more
 * @param statedScales the decimal places to use where they cannot be read
 * @param settleTime how long the controller may take to show a change of the outputs in its inputs
 */
public record ControllerSettings(
        int address,
        Layout layout,
        List<Integer> moduleSizes,
        int zones,
        @Nullable Integer decimals,
        Map<Measurement, Integer> statedScales,
        InitialState initial,
        Duration settleTime,
        Duration commandTimeout,
        Duration externalTemperatureTimeout,
        int queueSize,
        WearGuard.Budget wearBudget,
        OnStop onStop) {
    public static final String HELD_ADVICE =
            "the station is held, so its module is left as it is; end the hold with 'singledp release', or allow a change with onStop=hold";

    /** What becomes of the station when its last endpoint stops. */
    public enum OnStop {
        RELEASE,
        /** It stays in data exchange, and has no watchdog. */
        HOLD,
        /** It stays in data exchange until the watchdog that the user has stated expires. */
        HOLD_UNTIL_WATCHDOG,
        /** It is released, unless it is found held. */
        AS_FOUND,
        /** What {@link #AS_FOUND} becomes for a held station: it stays in data exchange, in the module that it has. */
        FOUND_HELD
    }

    /** What the user states for all zones, in case the first takeover cannot learn it. */
    public record InitialState(
            @Nullable BigDecimal setpoint,
            @Nullable Boolean on,
            @Nullable Boolean secondSetpoint) {
        public static final InitialState UNSTATED = new InitialState(null, null, null);
    }

    public boolean holds() {
        return onStop != OnStop.RELEASE && onStop != OnStop.AS_FOUND;
    }

    /** These settings for a station that is held in this module, and has these zones in use. */
    public ControllerSettings foundHeld(Layout running, int zonesInUse) {
        return new ControllerSettings(
                address,
                running,
                List.of(running.moduleZones()),
                zonesInUse,
                decimals,
                statedScales,
                initial,
                settleTime,
                commandTimeout,
                externalTemperatureTimeout,
                queueSize,
                wearBudget,
                OnStop.FOUND_HELD);
    }

    /** What to tell a user whose command needs the other module. */
    public String adviceToUse(String module) {
        return onStop == OnStop.FOUND_HELD ? HELD_ADVICE : "use module=" + module;
    }

    public Model model() {
        return layout.model();
    }

    /** The scales as far as they are known without asking the controller. */
    public @Nullable Scales scalesWithoutReading() {
        Integer places = model().fixedDecimals() != null ? model().fixedDecimals() : decimals;
        return places == null ? null : new Scales(places, statedScales);
    }

    public ZoneParameter target(int zone, String parameter) {
        return new ZoneParameter(zone, model().parameters().get(parameter));
    }

    public boolean hasParameter(String name) {
        return model().parameters().find(name).isPresent();
    }

    /** The scales that these readings tell, or else the stated ones. Throws a {@link Refusal} if there are none. */
    public Scales scales(Readings readings) {
        BigDecimal setpoint = readings.get(1, Parameter.SETPOINT);
        Scales stated = scalesWithoutReading();
        if (setpoint == null || model().fixedDecimals() != null) {
            if (stated == null) {
                throw new Refusal(Reason.NOT_POSSIBLE, "the decimal places cannot be read; state decimals");
            }
            return stated;
        }
        if (stated != null && stated.temperature() != setpoint.scale()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "decimals=%s, but the controller shows %s decimal places; correct the option"
                            .formatted(stated.temperature(), setpoint.scale()));
        }
        Map<Measurement, Integer> others = new EnumMap<>(Measurement.class);
        for (Measurement measurement : model().measurements()) {
            BigDecimal value = readings.get(1, measurement);
            if (value != null && !measurement.isTemperature() && measurement != Measurement.OUTPUT) {
                others.put(measurement, value.scale());
            }
        }
        return new Scales(setpoint.scale(), others);
    }
}
