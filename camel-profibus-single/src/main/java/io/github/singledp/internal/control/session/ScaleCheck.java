package io.github.singledp.internal.control.session;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes sure that a temperature from the parameter channel means the same in the process image. */
public record ScaleCheck(Context context, Zones zones) {

    /** Why these readings cannot be put into this image, or null if their temperatures agree. */
    public static @Nullable String mismatch(Scales scales, ZoneInputs firstZone, Readings readings) {
        BigDecimal reading = readings.get(1, Measurement.TEMPERATURE);
        if (scales.agree(firstZone, reading)) {
            return null;
        }
        BigDecimal shown = scales.degrees(requireNonNull(firstZone.raw().get(Measurement.TEMPERATURE)));
        return "the parameter channel gives the temperature as " + reading
                + ", but in that scale the process image says "
                + shown + ", so a setpoint would change its meaning; use module=parameter, or choose another resolution"
                + " at the controller and start the route anew";
    }

    /** Reads the decimal places anew, and the last zone to see that it exists. Completes with what it has read. */
    CompletableFuture<Readings> read(ParameterChannel channel) {
        int lastZone = context.settings().zones();
        List<String> names = new ArrayList<>(Readings.namesForScales(context.model()));
        names.addAll(List.of(Parameter.SETPOINT, Measurement.TEMPERATURE.toString()));
        Set<ZoneParameter> targets = new LinkedHashSet<>(Readings.inZone(context.model(), 1, names));
        targets.add(context.settings().target(lastZone, Parameter.SETPOINT));
        Readings readings = new Readings(context.model());
        return readings.read(channel, List.copyOf(targets)).thenApply(read -> {
            if (readings.lacksZone(lastZone)) {
                throw new Refusal(
                        Reason.NOT_POSSIBLE, "the controller has no zone " + lastZone + "; check model and zones");
            }
            require(readings);
            return readings;
        });
    }

    /** Takes over the scales of these readings. Throws a {@link Refusal} if the image does not have them. */
    void require(Readings readings) {
        Scales scales = context.settings().scales(readings);
        String mismatch = mismatch(scales, zones.get(1).status(), readings);
        if (mismatch != null) {
            if (!zones.isLocal()) {
                context.memory().setScaleMismatch(mismatch);
            }
            throw new Refusal(Reason.NOT_POSSIBLE, mismatch);
        }
        context.knowledge().setScales(scales);
    }
}
