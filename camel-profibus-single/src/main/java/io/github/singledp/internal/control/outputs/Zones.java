package io.github.singledp.internal.control.outputs;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;

/** The zones of one process image. Those that the module has and the controller lacks are kept off. */
public final class Zones {
    private static final ZoneOutputs LACKING = new ZoneOutputs(0, Set.of(), false, false, null);

    private final Layout layout;
    private final List<ZoneControl> present;

    public Zones(Layout layout, List<ZoneControl> present) {
        this.layout = layout;
        this.present = new CopyOnWriteArrayList<>(present);
    }

    public Layout layout() {
        return layout;
    }

    /** In the order of their numbers. */
    public List<ZoneControl> all() {
        return present;
    }

    public Optional<ZoneControl> find(int number) {
        return present.stream().filter(zone -> zone.number() == number).findFirst();
    }

    /** A zone that is in use. */
    public ZoneControl get(int number) {
        return present.get(number - 1);
    }

    public void remove(ZoneControl lacking) {
        present.remove(lacking);
    }

    public Bytes encode() {
        return encode(ZoneControl::outputs);
    }

    /** The outputs to go on from after a gap. A write that the gap has failed must not be sent after it. */
    public Bytes encodeWithoutOpenWrites() {
        return encode(ZoneControl::outputsWithoutOpenWrites);
    }

    private Bytes encode(Function<ZoneControl, ZoneOutputs> outputsOf) {
        ZoneOutputs[] outputs = new ZoneOutputs[layout.moduleZones()];
        Arrays.fill(outputs, LACKING);
        for (ZoneControl zone : present) {
            outputs[zone.number() - 1] = outputsOf.apply(zone);
        }
        return layout.model().encode(layout.module().isExtended(), Arrays.asList(outputs));
    }

    public void show(Bytes inputs) {
        for (ZoneControl zone : present) {
            zone.show(layout.model().decode(inputs, zone.number()));
        }
    }

    public boolean any(Predicate<ZoneControl> condition) {
        for (ZoneControl zone : present) {
            if (condition.test(zone)) {
                return true;
            }
        }
        return false;
    }

    public boolean isLocal() {
        return any(zone -> !zone.status().remote());
    }

    public boolean isAnyWithheld() {
        return any(zone -> zone.setpoint().isWithheld());
    }

    public boolean isAnyUnknown() {
        return any(zone -> zone.setpoint().confirmed() == null);
    }

    /** Whether the unit evacuates while our bit for that is low. */
    public boolean hasForeignEvacuation() {
        return get(1).status().is(Switch.EVACUATING) && !get(1).commands(Switch.EVACUATING);
    }

    public Baseline baseline() {
        return new Baseline(layout, present.stream().map(ZoneControl::baseline).toList());
    }
}
