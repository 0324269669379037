// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.outputs;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A controller's setpoints and switches, and how sure they are. Sessions start from one, and put-backs go by one. */
public record Observation(Layout layout, Certainty certainty, List<Zone> zones) {

    /** Where the switches come from. */
    public enum Certainty {
        /** The status bits, in remote mode. */
        SHOWN,
        /** The status bits in local mode, where the operator may change anything at any time. */
        LOCAL,
        /** Parameters. Those show no alarm, cool-down, evacuation or local mode. */
        READ,
        /** The outputs from before a gap of any length. */
        HELD,
        /** What we saw before a gap. What the station's outputs hold now is unknown. */
        FORMER,
        /** The user's initial options, to be applied. */
        STATED,
        /** What the controller had before we disturbed it, to be put back. */
        OWED;

        public boolean isFromStatus() {
            return this == SHOWN || this == LOCAL;
        }

        public boolean operatorMayHaveActed() {
            return this == LOCAL || this == HELD || this == FORMER;
        }
    }

    /**
     * One zone.
     *
     * @param switches has EVACUATING only if our own bit started that
     * @param mayStop whether an alarm, a cool-down or an evacuation may switch it off
     */
    public record Zone(int number, Setpoint setpoint, Set<Switch> switches, boolean mayStop) {

        /** This zone, marked as one that may stop if the status shows an alarm, a cool-down or an evacuation. */
        public Zone seeing(ZoneInputs status) {
            return new Zone(number, setpoint, switches, mayStop || status.mayStop());
        }

        public Zone without(Predicate<Switch> dropped) {
            return new Zone(number, setpoint, Switch.those(switches, dropped.negate()), mayStop);
        }
    }

    /** What these outputs tell a controller, which may have ignored them. */
    public static Observation ofOutputs(Layout layout, Bytes outputs, Certainty certainty) {
        Model model = layout.model();
        List<Zone> zones = IntStream.rangeClosed(1, layout.moduleZones())
                .mapToObj(zone -> new Zone(
                        zone, Setpoint.unknown(model.setpointIn(outputs, zone)), model.switchesIn(outputs, zone), true))
                .toList();
        return new Observation(layout, certainty, zones);
    }

    /** This state after a gap, in which any setpoint may have changed and any zone may have stopped. */
    public Observation afterGap(Certainty next) {
        return map(next, zone -> new Zone(zone.number, Setpoint.unknown(zone.setpoint.raw()), zone.switches, true));
    }

    /** This state with the switches that the status shows. A held setpoint is known if the zone obeys its outputs. */
    public Observation with(List<ZoneInputs> status) {
        return map(status.get(0).remote() ? Certainty.SHOWN : Certainty.LOCAL, zone -> {
            ZoneInputs shown = status.get(zone.number - 1);
            boolean ended = shown.remote()
                    && zone.switches.stream().anyMatch(which -> which.endsSwitchedOff() && !shown.is(which));
            return new Zone(
                            zone.number,
                            certainty == Certainty.HELD ? zone.setpoint.withKnown(shown.obeys()) : zone.setpoint,
                            shown.active(),
                            shown.mayStop())
                    .without(which -> (which == Switch.ON && ended)
                            || (which == Switch.EVACUATING && !zone.switches.contains(which)));
        });
    }

    /** Whether the parameter channel could put all of this back. */
    public boolean canBePutBack() {
        Model model = layout.model();
        return all(zone -> zone.setpoint.known()
                && (!zone.mayStop || !zone.switches.contains(Switch.ON) || model.zerosSwitchOn())
                && zone.switches.stream()
                        .allMatch(which -> !which.isOneShot()
                                && model.parameters().find(which.toString()).isPresent()));
    }

    /** This state in another module of the same controller. */
    public Observation in(Layout other) {
        return new Observation(
                other, certainty, zones.stream().limit(other.moduleZones()).toList());
    }

    public Observation map(Certainty next, UnaryOperator<Zone> change) {
        return new Observation(layout, next, zones.stream().map(change).toList());
    }

    /** Whether any zone has this switch set. */
    public boolean has(Switch which) {
        return zones.stream().anyMatch(zone -> zone.switches().contains(which));
    }

    public boolean all(Predicate<Zone> condition) {
        return zones.stream().allMatch(condition);
    }
}
