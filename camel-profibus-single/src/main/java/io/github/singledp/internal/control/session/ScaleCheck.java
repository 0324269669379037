// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.channel.Resolution;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.context.ScaleVerdict;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes sure that a temperature from the parameter channel means the same in the process image. */
public record ScaleCheck(Context context, Zones zones) {
    /** One temperature, as the image and the channel have given it. Zero has no digits that could tell anything. */
    private record Pair(Measurement measurement, int raw, BigDecimal reading) {
        static Stream<Pair> of(Measurement measurement, @Nullable Integer raw, @Nullable BigDecimal reading) {
            return raw != null && reading != null && hasDigits(raw) && hasDigits(Decimals.raw(reading))
                    ? Stream.of(new Pair(measurement, raw, reading))
                    : Stream.empty();
        }

        private static boolean hasDigits(int raw) {
            return raw != 0 && Measurement.isReading(raw);
        }

        /** The two are read at different moments, so they may differ by a degree or by a fifth. */
        boolean agreesWith(int places) {
            double read = reading.doubleValue();
            return Math.abs(BigDecimal.valueOf(raw, places).doubleValue() - read) <= Math.max(1, Math.abs(read) / 5);
        }

        /** A display has whole degrees or tenths. */
        boolean agreesWithOtherThan(int places) {
            return IntStream.of(0, 1).anyMatch(other -> other != places && agreesWith(other));
        }
    }

    /**
     * Why these readings cannot be put into this zone's image, or null. That takes a temperature with the same digits
     * and the point moved, and none that bears the scale out: the image may well carry another sensor than the parameter.
     * A resolution that has been accepted is not judged again, as two sensors can come to show the same digits at any time.
     */
    public static @Nullable String mismatch(
            Context context, Scales scales, int zone, ZoneInputs status, Readings readings) {
        int places = scales.temperature();
        List<Pair> telling = Stream.of(Measurement.values())
                .filter(Measurement::isTemperature)
                .flatMap(each -> Pair.of(each, status.raw().get(each), readings.get(zone, each)))
                .filter(pair -> pair.agreesWith(places) != pair.agreesWithOtherThan(places))
                .toList();
        if (context.settings().decimals() != null
                || Resolution.of(context.model(), readings)
                        .equals(context.memory().scale().accepted())
                || telling.isEmpty()
                || telling.stream().anyMatch(pair -> pair.agreesWith(places))) {
            return null;
        }
        Pair moved = telling.get(0);
        return "the parameter channel gives the %s as %s, but in that scale the process image says %s, so a setpoint would change its meaning; use module=parameter, or choose another resolution at the controller%s"
                .formatted(
                        moved.measurement,
                        moved.reading,
                        scales.degrees(moved.raw),
                        context.model().fixedDecimals() != null
                                ? ""
                                : ". Only if its display has %s decimal place(s) and these are two sensors, state decimals=%s"
                                        .formatted(places, places));
    }

    /** Reads the decimal places anew. It does so in the last zone, to see that this exists. */
    CompletableFuture<Readings> read(ParameterChannel channel) {
        List<String> names = new ArrayList<>(Readings.namesForScales(context.model()));
        if (readsSetpoint()) {
            names.add(Parameter.SETPOINT);
        }
        names.add(Measurement.TEMPERATURE.toString());
        Readings readings = new Readings(context.model());
        return readings.read(
                        channel,
                        Readings.inZone(context.model(), context.settings().zones(), names))
                .thenApply(read -> readings);
    }

    /** Whether the reads depend on the outputs, and so must wait until the controller has acted on those. */
    boolean readsSetpoint() {
        return context.model().fixedDecimals() == null;
    }

    /** For what {@link #read} gave. */
    void requireOfLastZone(Readings readings) {
        ZoneControl zone = zones.get(context.settings().zones());
        if (readings.lacksZone(zone.number())) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "the controller has no zone " + zone.number() + "; check model and zones");
        }
        require(zone, readings, readsBackItsOutputs(zone, readings));
    }

    /** For a module without a channel, which has only the readings of its takeover. */
    void requireOfTakeover(Readings readings) {
        require(zones.get(1), readings, false);
    }

    /** The setpoint in the outputs proves the scale if the controller obeys it, and reads back the same digits. */
    private static boolean readsBackItsOutputs(ZoneControl zone, Readings readings) {
        BigDecimal reading = readings.get(zone.number(), Parameter.SETPOINT);
        return zone.status().obeys()
                && reading != null
                && reading.signum() != 0
                && Decimals.raw(reading) == zone.setpoint().raw();
    }

    /** Takes over the scales of these readings. Throws a {@link Refusal} if the image does not have them. */
    private void require(ZoneControl zone, Readings readings, boolean proven) {
        Memory memory = context.memory();
        Scales scales = context.settings().scales(readings);
        Resolution resolution = Resolution.of(context.model(), readings);
        String mismatch = proven ? null : mismatch(context, scales, zone.number(), zone.status(), readings);
        if (mismatch != null) {
            if (!zones.isLocal()) {
                memory.scale().setMismatch(new ScaleVerdict.Mismatch(mismatch, resolution));
            }
            throw new Refusal(Reason.NOT_POSSIBLE, mismatch);
        }
        memory.scale().setAccepted(resolution);
        context.knowledge().setScales(scales);
    }
}
