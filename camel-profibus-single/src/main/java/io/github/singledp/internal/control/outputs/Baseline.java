package io.github.singledp.internal.control.outputs;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a controller had while it ran a process module. Its firmware may clear all of that when the module ends. */
public record Baseline(Layout layout, List<Zone> zones) {
    /**
     * One zone.
     *
     * @param setpoint as in the image, without its decimal point; null if unknown
     * @param confirmed whether the controller has just shown these switches, in remote mode
     */
    public record Zone(int number, @Nullable Integer setpoint, Set<Switch> switches, boolean confirmed) {
        /** The switches to put back: no one-shot, and no heating that an evacuation would have ended. */
        public Set<Switch> lasting() {
            boolean evacuating = switches.contains(Switch.EVACUATING);
            return switches.stream()
                    .filter(which ->
                            !which.isOneShot() && !(evacuating && (which == Switch.ON || which.endsSwitchedOff())))
                    .collect(Collectors.toSet());
        }

        private Zone off() {
            Set<Switch> rest = switches.stream()
                    .filter(which -> which != Switch.ON && !which.endsSwitchedOff())
                    .collect(Collectors.toSet());
            return new Zone(number, setpoint, rest, confirmed);
        }

        /** Outputs that put the zone back, for an image with these decimal places. */
        public ZoneControl control(int places) {
            return ZoneControl.setting(
                    number,
                    setpoint == null
                            ? SetpointControl.withheld(null)
                            : SetpointControl.known(BigDecimal.valueOf(setpoint, places), null),
                    lasting());
        }
    }

    /** A unit that the zeros switch off stays so if its setpoint is unknown, as it would run at zero degrees. */
    public Baseline {
        if (!clearedSwitches(layout).contains(Switch.ON)) {
            zones = zones.stream()
                    .map(zone -> zone.setpoint() == null ? zone.off() : zone)
                    .toList();
        }
    }

    /** The switches that outputs of all zeros set. */
    public Set<Switch> clearedSwitches() {
        return clearedSwitches(layout);
    }

    private static Set<Switch> clearedSwitches(Layout layout) {
        return layout.model().switchesIn(Bytes.copyOf(new byte[layout.lengths().outputBytes()]), 1);
    }

    /** The same, as known from some time ago. */
    public Baseline unconfirmed() {
        return new Baseline(
                layout,
                zones.stream()
                        .map(zone -> new Zone(zone.number(), zone.setpoint(), zone.switches(), false))
                        .toList());
    }
}
