package io.github.singledp.internal.control.channel;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The answers to a series of parameter reads. */
public final class Readings {
    private final ControllerSettings settings;
    private final Map<ZoneParameter, BigDecimal> values = new HashMap<>();
    private final Map<ZoneParameter, Refusal> refusals = new HashMap<>();

    public Readings(ControllerSettings settings) {
        this.settings = settings;
    }

    /** The targets of those names that the model has. */
    public static List<ZoneParameter> targets(ControllerSettings settings, int zones, List<String> names) {
        return IntStream.rangeClosed(1, zones)
                .boxed()
                .flatMap(zone -> names.stream().filter(settings::hasParameter).map(name -> settings.target(zone, name)))
                .toList();
    }

    /** What tells the switches without the status bits. */
    public static List<String> namesForSwitches(Model model) {
        return Stream.concat(
                        model.switches().stream().sorted().map(Switch::toString),
                        Stream.of(Parameter.SECOND_SETPOINT, Parameter.ACTIVE_SETPOINT))
                .toList();
    }

    /** Throws the refusal if it says that the channel does not work. */
    public void refused(ZoneParameter target, Refusal refusal) {
        if (refusal.reason() == Reason.TIMEOUT) {
            throw refusal;
        }
        values.remove(target);
        refusals.put(target, refusal);
    }

    public void put(ZoneParameter target, BigDecimal value) {
        values.put(target, value);
        refusals.remove(target);
    }

    @Nullable
    public BigDecimal get(int zone, String name) {
        return settings.hasParameter(name) ? values.get(settings.target(zone, name)) : null;
    }

    @Nullable
    public BigDecimal get(int zone, Measurement measurement) {
        return get(zone, measurement.toString());
    }

    @Nullable
    public Refusal refusal(int zone, String name) {
        return refusals.get(settings.target(zone, name));
    }

    /** A switch's state as far as the parameters tell it. */
    @Nullable
    public Boolean state(int zone, Switch which) {
        if (which == Switch.SECOND_SETPOINT) {
            BigDecimal active = get(zone, Parameter.ACTIVE_SETPOINT);
            boolean first = same(active, get(zone, Parameter.SETPOINT));
            boolean second = same(active, get(zone, Parameter.SECOND_SETPOINT));
            if (first != second) {
                return second;
            }
        }
        BigDecimal value = get(zone, which.toString());
        return value == null ? null : value.signum() != 0;
    }

    private static boolean same(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return one != null && other != null && one.compareTo(other) == 0;
    }
}
