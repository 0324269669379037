// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.channel.Resolution;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes process images, but never in a scale that they may not have. The image does not tell its units or decimal
 * places, and an operator can change those. So when a value jumps, images wait until the channel has confirmed its scale.
 */
final class ImagePublisher {
    private record Waiting(List<ZoneInputs> status, long time) {}

    private final Context context;
    private final Model model;
    private final Zones zones;
    private final ParameterChannel channel;
    private final ProcessSession session;
    private final List<Waiting> waiting = new ArrayList<>();
    /** The parameters whose reading would clear the waiting images that no check covers yet. */
    private final Set<ZoneParameter> toCheck = new LinkedHashSet<>();

    private @Nullable CompletableFuture<?> check;
    private List<ZoneInputs> previous = List.of();
    private boolean published;
    private Bytes image = Bytes.EMPTY;
    private final Setpoint[] setpoints;

    ImagePublisher(Context context, Zones zones, ParameterChannel channel, ProcessSession session) {
        this.context = context;
        this.model = context.model();
        this.zones = zones;
        this.channel = channel;
        this.session = session;
        this.setpoints = new Setpoint[zones.all().size()];
    }

    /** Whether the newest image is from here, and in the present scale. */
    boolean hasPublished() {
        return published;
    }

    boolean isChecking() {
        return check != null;
    }

    /** Drops what waits, since the scale is being read anew. */
    void reset() {
        waiting.clear();
        toCheck.clear();
        check = null;
        published = false;
        previous = List.of();
        image = Bytes.EMPTY;
    }

    /** To be called with each reply, after the zones have been shown it. {@code canAsk} is whether the channel runs. */
    void offer(Bytes inputs, boolean canAsk) {
        long now = context.clock().now();
        boolean changed = context.polled().takeChange();
        for (ZoneControl zone : zones.all()) {
            Setpoint setpoint = zone.setpointToPublish();
            changed |= !setpoint.equals(setpoints[zone.number() - 1]);
            setpoints[zone.number() - 1] = setpoint;
        }
        if (changed
                || !inputs.equals(image)
                || (waiting.isEmpty() && !context.publisher().isOnline())) {
            image = inputs;

            take(
                    zones.all().stream()
                            .limit(context.settings().zones())
                            .map(ZoneControl::status)
                            .toList(),
                    canAsk,
                    now);
        } else if (waiting.isEmpty()) {
            context.publisher().confirm(now);
        }
    }

    /** Only once {@link #hasPublished}. A write is confirmed after its reply was offered, and the next may never come. */
    void offerNewSetpoints(boolean canAsk) {
        if (zones.any(zone -> !zone.setpointToPublish().equals(setpoints[zone.number() - 1]))) {
            offer(image, canAsk);
        }
    }

    private void take(List<ZoneInputs> status, boolean canAsk, long now) {
        for (int zone = 1; canAsk && zone <= status.size(); zone++) {
            ZoneInputs before = zone <= previous.size() ? previous.get(zone - 1) : null;
            for (Measurement measurement : status.get(zone - 1).raw().keySet()) {
                if (mayHaveNewScale(measurement, before, status.get(zone - 1))) {
                    toCheck.add(witness(zone, measurement));
                    if (measurement == Measurement.TEMPERATURE && model.fixedDecimals() == null) {
                        toCheck.add(context.settings().target(zone, Parameter.TEMPERATURE_UNIT));
                    }
                }
            }
        }
        previous = canAsk ? status : List.of();
        Integer temperature = status.get(0).raw().get(Measurement.TEMPERATURE);
        context.memory().noteTemperature(temperature == null ? null : scales().degrees(temperature));
        waiting.add(new Waiting(
                canAsk ? status : status.stream().map(this::withoutDoubtful).toList(), now));
        if (check == null) {
            checkOrRelease();
        }
    }

    private boolean mayHaveNewScale(Measurement measurement, @Nullable ZoneInputs before, ZoneInputs after) {
        if (!isScaled(measurement) || (after.remote() && (before == null || model.fixedDecimals() != null))) {
            return false;
        }
        Integer from = before == null ? null : before.raw().get(measurement);
        int to = requireNonNull(after.raw().get(measurement));
        return from == null || ((to != 0 || measurement.isTemperature()) && Measurement.isJump(from, to));
    }

    private boolean isScaled(Measurement measurement) {
        return measurement.isTemperature() || scales().others().containsKey(measurement);
    }

    /** The parameter that shares the measurement's unit and decimal places. */
    private ZoneParameter witness(int zone, Measurement measurement) {
        return context.settings()
                .target(zone, measurement.isTemperature() ? Parameter.SETPOINT : measurement.toString());
    }

    private void checkOrRelease() {
        if (toCheck.isEmpty()) {
            release(waiting.size());
            return;
        }
        int covered = waiting.size();
        List<ZoneParameter> targets = List.copyOf(toCheck);
        toCheck.clear();
        Readings readings = new Readings(model);
        CompletableFuture<?> started = readings.read(channel, targets);
        check = started;
        Futures.whenDone(
                started,
                done -> checked(
                        started, covered, targets, targets.stream().allMatch(target -> confirms(target, readings))),
                refusal -> checked(started, covered, targets, false));
    }

    private boolean confirms(ZoneParameter witness, Readings readings) {
        String name = witness.parameter().name();
        BigDecimal reading = readings.get(witness.zone(), name);
        ZoneControl zone = zones.get(witness.zone());
        if (name.equals(Parameter.TEMPERATURE_UNIT)) {
            Resolution accepted = context.memory().scale().accepted();
            return accepted != null && accepted.hasUnit(reading);
        }
        if (reading == null) {
            return false;
        }
        if (!name.equals(Parameter.SETPOINT)) {
            return scales().others().entrySet().stream()
                    .anyMatch(scale -> scale.getKey().toString().equals(name) && scale.getValue() == reading.scale());
        }
        if (!zone.status().remote()) {
            // A change between °C and °F keeps the decimal places, but the setpoint must not lag behind.
            session.adopt(zone, reading);
        }
        return model.fixedDecimals() != null || reading.scale() == scales().temperature();
    }

    @SuppressWarnings("ReferenceEquality") // A reset may have replaced this very check.
    private void checked(CompletableFuture<?> finished, int covered, List<ZoneParameter> witnesses, boolean confirmed) {
        if (finished != check) {
            return;
        }
        check = null;
        if (confirmed) {
            waiting.replaceAll(each -> withoutOvertaken(each, witnesses));
            release(covered);
            checkOrRelease();
        } else {
            session.rescale();
        }
    }

    private void release(int count) {
        for (int released = 0; released < count; released++) {
            Waiting next = waiting.remove(0);
            List<ZoneState> states = new ArrayList<>(next.status().size());
            for (ZoneInputs status : next.status()) {
                Setpoint setpoint = zones.get(states.size() + 1).setpointToPublish();
                BigDecimal degrees = setpoint.known() ? scales().degrees(setpoint.raw()) : null;
                states.add(ZoneState.fromImage(model, status, scales(), degrees));
            }
            published = true;
            context.publisher().publish(states, context.polled().values(), next.time());
        }
    }

    /** A reading says nothing of a value that has jumped again since: the operator may have changed the unit back. */
    private Waiting withoutOvertaken(Waiting image, List<ZoneParameter> witnesses) {
        List<ZoneInputs> status = IntStream.range(0, image.status().size())
                .mapToObj(index ->
                        withoutOvertaken(zones.get(index + 1), image.status().get(index), witnesses))
                .toList();
        return new Waiting(status, image.time());
    }

    private ZoneInputs withoutOvertaken(ZoneControl zone, ZoneInputs status, List<ZoneParameter> witnesses) {
        if (status.remote()) {
            return status;
        }
        Map<Measurement, Integer> raw = new HashMap<>(status.raw());
        raw.entrySet()
                .removeIf(value -> isScaled(value.getKey())
                        && witnesses.contains(witness(zone.number(), value.getKey()))
                        && Measurement.isJump(
                                value.getValue(), zone.status().raw().getOrDefault(value.getKey(), 0)));
        return status.withRaw(raw);
    }

    /** With no channel to ask, local mode leaves out what has jumped since the takeover read it and its scale. */
    private ZoneInputs withoutDoubtful(ZoneInputs status) {
        if (status.remote() || model.fixedDecimals() != null) {
            return status;
        }
        Map<Measurement, Integer> raw = new HashMap<>(status.raw());
        raw.entrySet().removeIf(value -> {
            BigDecimal reading = context.memory().readings().get(1, value.getKey());
            return value.getKey() != Measurement.OUTPUT
                    && (reading == null
                            || !Objects.equals(scales().placesOf(value.getKey()), reading.scale())
                            || Measurement.isJump(Decimals.raw(reading), value.getValue()));
        });
        return status.withRaw(raw);
    }

    private Scales scales() {
        return requireNonNull(context.scales());
    }
}
