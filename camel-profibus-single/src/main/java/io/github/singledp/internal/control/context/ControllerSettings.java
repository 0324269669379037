package io.github.singledp.internal.control.context;

import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One controller's options.
 *
 * @param zones the zones in use; the module may have more
 * @param statedScales the decimal places to use where they cannot be read
 * @param settleTime how long the controller may take to show a change of the outputs in its inputs
 */
public record ControllerSettings(
        int address,
        Layout layout,
        int zones,
        @Nullable Integer decimals,
        Map<Measurement, Integer> statedScales,
        InitialState initial,
        Duration settleTime,
        Duration commandTimeout,
        Duration externalTemperatureTimeout,
        int queueSize,
        WearGuard.Budget wearBudget) {

    /** What the user states for all zones, in case the first takeover cannot learn it. */
    public record InitialState(
            @Nullable BigDecimal setpoint,
            @Nullable Boolean on,
            @Nullable Boolean secondSetpoint) {
        public static final InitialState UNSTATED = new InitialState(null, null, null);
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
}
