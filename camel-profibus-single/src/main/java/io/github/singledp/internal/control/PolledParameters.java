package io.github.singledp.internal.control;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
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
final class PolledParameters implements Round.Topic {
    private static final Duration USUAL_PERIOD = Duration.ofSeconds(1);

    private final int zones;
    private List<Cell> cells = List.of();
    private Duration period = USUAL_PERIOD;
    private Map<Cell, Optional<BigDecimal>> values = Map.of();
    private boolean changed;

    PolledParameters(int zones) {
        this.zones = zones;
    }

    void planFor(List<Subscription> subscriptions) {
        List<EmitPolicy> policies =
                subscriptions.stream().map(Subscription::policy).toList();
        cells = policies.stream()
                .flatMap(policy -> policy.parameters().stream())
                .distinct()
                .flatMap(parameter -> IntStream.rangeClosed(1, zones).mapToObj(zone -> new Cell(zone, parameter)))
                .toList();
        period = policies.stream()
                .map(EmitPolicy::interval)
                .min(Comparator.naturalOrder())
                .orElse(USUAL_PERIOD);
        Map<Cell, Optional<BigDecimal>> stillPolled = new HashMap<>(values);
        stillPolled.keySet().retainAll(new HashSet<>(cells));
        values = stillPolled;
        changed = true;
    }

    /** The shortest interval of any consumer. */
    Duration period() {
        return period;
    }

    /** A map that never changes. */
    Map<Cell, Optional<BigDecimal>> values() {
        return values;
    }

    /** Whether the values have changed since the last call. */
    boolean takeChange() {
        boolean result = changed;
        changed = false;
        return result;
    }

    void clear() {
        values = Map.of();
    }

    @Override
    public List<Cell> cells() {
        return cells;
    }

    @Override
    public long periodNanos() {
        return values.size() < cells.size() ? 0 : period.toNanos();
    }

    @Override
    public void read(Cell cell, BigDecimal value) {
        put(cell, Optional.of(value).filter(reading -> !isSensorBreak(cell, reading)));
    }

    @Override
    public void refused(Cell cell, Refusal refusal) {
        put(cell, Optional.empty());
    }

    static boolean isSensorBreak(Cell cell, BigDecimal value) {
        return cell.parameter().kind() == Parameter.Kind.READING && !Measurement.isReading(Decimals.raw(value));
    }

    private void put(Cell cell, Optional<BigDecimal> value) {
        if (!value.equals(values.get(cell)) && cells.contains(cell)) {
            Map<Cell, Optional<BigDecimal>> updated = new HashMap<>(values);
            updated.put(cell, value);
            values = updated;
            changed = true;
        }
    }
}
