// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.polling;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The parameters that consumers have asked for, and their newest values. */
public final class PolledParameters implements PollList.Topic {
    private static final Duration USUAL_PERIOD = Duration.ofSeconds(1);

    private final int zones;
    private List<ZoneParameter> targets = List.of();
    private Duration period = USUAL_PERIOD;
    private Map<ZoneParameter, Optional<BigDecimal>> values = Map.of();
    private boolean changed;

    public PolledParameters(int zones) {
        this.zones = zones;
    }

    public void planFor(List<Subscription> subscriptions) {
        List<EmitPolicy> policies =
                subscriptions.stream().map(Subscription::policy).toList();
        targets = policies.stream()
                .flatMap(policy -> policy.parameters().stream())
                .distinct()
                .flatMap(parameter ->
                        IntStream.rangeClosed(1, zones).mapToObj(zone -> new ZoneParameter(zone, parameter)))
                .toList();
        period = policies.stream()
                .map(EmitPolicy::interval)
                .min(Comparator.naturalOrder())
                .orElse(USUAL_PERIOD);
        Map<ZoneParameter, Optional<BigDecimal>> stillPolled = new HashMap<>(values);
        stillPolled.keySet().retainAll(new HashSet<>(targets));
        values = stillPolled;
        changed = true;
    }

    /** The shortest interval of any consumer. */
    public Duration period() {
        return period;
    }

    /** A map that never changes. */
    public Map<ZoneParameter, Optional<BigDecimal>> values() {
        return values;
    }

    /** Whether the values have changed since the last call. */
    public boolean takeChange() {
        boolean result = changed;
        changed = false;
        return result;
    }

    /** For when polling stops, or a unit changes: no later image may show these values. */
    public void clear() {
        changed |= !values.isEmpty();
        values = Map.of();
    }

    @Override
    public List<ZoneParameter> targets() {
        return targets;
    }

    @Override
    public long periodNanos() {
        return values.size() < targets.size() ? 0 : period.toNanos();
    }

    @Override
    public void read(ZoneParameter target, BigDecimal value) {
        put(target, Optional.of(value).filter(reading -> !isSensorBreak(target, reading)));
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        leaveOut(target);
    }

    public void leaveOut(ZoneParameter target) {
        put(target, Optional.empty());
    }

    public static boolean isSensorBreak(ZoneParameter target, BigDecimal value) {
        return target.parameter().kind() == Parameter.Kind.READING && !Measurement.isReading(Decimals.raw(value));
    }

    private void put(ZoneParameter target, Optional<BigDecimal> value) {
        if (!value.equals(values.get(target)) && targets.contains(target)) {
            Map<ZoneParameter, Optional<BigDecimal>> updated = new HashMap<>(values);
            updated.put(target, value);
            values = updated;
            changed = true;
        }
    }
}
