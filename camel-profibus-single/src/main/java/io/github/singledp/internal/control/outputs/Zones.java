// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.outputs;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The zones of one process image. Those that the module has and the controller lacks are kept off. */
public final class Zones {

    private static final ZoneOutputs LACKING = new ZoneOutputs(0, Set.of(), false, false, null);

    private final Layout layout;
    private final List<ZoneControl> present;

    public Zones(Observation start, ReplyClock clock) {
        this.layout = start.layout();
        this.present =
                start.zones().stream().map(zone -> new ZoneControl(zone, clock)).toList();
    }

    /** In the order of their numbers. */
    public List<ZoneControl> all() {
        return present;
    }

    public ZoneControl get(int number) {
        return present.get(number - 1);
    }

    public Bytes encode() {
        ZoneOutputs[] outputs = new ZoneOutputs[layout.moduleZones()];
        Arrays.fill(outputs, LACKING);
        for (ZoneControl zone : present) {
            outputs[zone.number() - 1] = zone.outputs();
        }
        return layout.model().encode(layout.module().isExtended(), Arrays.asList(outputs));
    }

    public void show(Bytes inputs) {
        for (ZoneControl zone : present) {
            zone.show(layout.model().decode(inputs, zone.number()));
        }
    }

    /** Corrects each zone by the first reply, and returns the numbers of those whose switches differed. */
    public List<Integer> correct() {
        return present.stream()
                .filter(ZoneControl::correct)
                .map(ZoneControl::number)
                .toList();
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

    public boolean hasUnknownSetpoint() {
        return any(zone -> !zone.setpoint().known());
    }

    /** Whether the unit evacuates while our bit for that is low. */
    public boolean hasForeignEvacuation() {
        return get(1).status().is(Switch.EVACUATING) && !get(1).outputs().is(Switch.EVACUATING);
    }

    /** The confirmed state. */
    public Observation observe(Observation.Certainty certainty) {
        return new Observation(
                layout, certainty, present.stream().map(ZoneControl::observe).toList());
    }
}
