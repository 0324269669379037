// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Publishes an image after each round of reads. */
final class ImageFromParameters implements PollList.Topic {
    private static final Duration LONGEST_PERIOD = Duration.ofSeconds(1);

    private enum State {
        READING,
        /** The round may mix values from before and after a change, and is read again before it is published. */
        READING_AGAIN,
        FAILED
    }

    private final Context context;
    private final Model model;
    private final Stage.Host host;
    private final Readings readings;

    private State state = State.READING;
    private List<ZoneState> published = List.of();
    private List<ZoneState> lastRound = List.of();

    ImageFromParameters(Context context, Stage.Host host) {
        this.context = context;
        this.model = context.model();
        this.host = host;
        this.readings = new Readings(model);
    }

    @Override
    public List<ZoneParameter> targets() {
        List<String> names = new ArrayList<>();
        Stream.of(Measurement.values()).map(Measurement::toString).forEach(names::add);
        names.add(Parameter.SETPOINT);
        names.addAll(Readings.namesForSwitches(model));
        return Readings.inZones(model, context.settings().zones(), names);
    }

    @Override
    public long periodNanos() {
        return state == State.READING_AGAIN
                ? 0
                : Math.min(context.polled().period().toNanos(), LONGEST_PERIOD.toNanos());
    }

    @Override
    public void read(ZoneParameter target, BigDecimal value) {
        readings.put(target, value);
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        // Commands for the other zones can go on, unless a consumer expects this one.
        boolean expected = !context.publisher().subscriptions().isEmpty() || target.zone() == 1;
        if (refusal.reason() == Reason.TIMEOUT
                || (expected && target.parameter().name().equals(Parameter.SETPOINT))) {
            state = State.FAILED;
            host.block("zone %s cannot be read (%s); check model and zones"
                    .formatted(target.zone(), refusal.getMessage()));
        } else {
            readings.refused(target, refusal);
        }
    }

    @Override
    public void roundEnded() {
        if (state == State.FAILED) {
            return;
        }
        List<ZoneState> fresh = IntStream.rangeClosed(1, context.settings().zones())
                .mapToObj(this::zone)
                .toList();
        boolean doubtful = (state == State.READING && hasJumped(fresh))
                || (selectsOtherSetpoint(fresh, published) && selectsOtherSetpoint(fresh, lastRound));
        lastRound = fresh;
        state = doubtful ? State.READING_AGAIN : State.READING;
        if (state == State.READING_AGAIN) {
            return;
        }
        if (context.polled().takeChange()
                || !fresh.equals(published)
                || !context.publisher().isOnline()) {
            published = fresh;
            context.publisher()
                    .publish(fresh, context.polled().values(), context.clock().now());
        } else {
            context.publisher().confirm(context.clock().now());
        }
    }

    private boolean hasJumped(List<ZoneState> fresh) {
        List<String> names = List.of(Measurement.TEMPERATURE.toString(), Parameter.SETPOINT);
        return IntStream.range(0, published.size())
                .anyMatch(zone -> names.stream()
                        .anyMatch(name -> published.get(zone).valueOf(name) instanceof BigDecimal before
                                && fresh.get(zone).valueOf(name) instanceof BigDecimal after
                                && Measurement.isJump(Decimals.raw(before), Decimals.raw(after))));
    }

    /**
     * Where no parameter tells the selected setpoint, it is inferred from three readings, and a write between those can
     * fake a change. So a first or a new selection counts once two rounds in a row show it.
     */
    private boolean selectsOtherSetpoint(List<ZoneState> fresh, List<ZoneState> earlier) {
        String name = Switch.SECOND_SETPOINT.toString();
        return !context.settings().hasParameter(name)
                && IntStream.range(0, fresh.size())
                        .anyMatch(zone -> fresh.get(zone).valueOf(name) instanceof Boolean second
                                && (earlier.isEmpty()
                                        || !second.equals(earlier.get(zone).valueOf(name))));
    }

    private ZoneState zone(int zone) {
        Map<Measurement, BigDecimal> measured = new EnumMap<>(Measurement.class);
        for (Measurement measurement : Measurement.values()) {
            BigDecimal value = readings.get(zone, measurement);
            if (value != null && Measurement.isReading(Decimals.raw(value))) {
                measured.put(measurement, value);
            }
        }
        Map<Switch, Boolean> switches = new EnumMap<>(Switch.class);
        for (Switch which : model.switches()) {
            Boolean active = readings.state(zone, which);
            if (active != null) {
                switches.put(which, active);
            }
        }
        return new ZoneState(
                new ZoneState.Status(readings.get(zone, Parameter.SETPOINT), switches, null, null, null, null, 0),
                measured);
    }
}
