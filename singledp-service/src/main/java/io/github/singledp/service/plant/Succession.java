// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.internal.wiring.Network;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a reload means for one controller of the new plant file.
 *
 * @param before null if it is new
 * @param next as it will run, which is with the old value of each option that waits for a restart
 * @param onBus the changed options that its master tells it, or that the line is set to
 * @param waiting the other changed options that are fixed while it is in data exchange
 */
record Succession(@Nullable PlannedController before, PlannedController next, Set<String> onBus, Set<String> waiting) {
    /** Besides those of the whole port. */
    private static final Set<String> BUS_OPTIONS = Set.of(
            "address",
            "model",
            "zones",
            "moduleZones",
            "module",
            "gsd",
            "gsdModule",
            "gsdml",
            "ip",
            "slot",
            "watchdog",
            "cycleTime");

    static Succession of(List<PlannedController> running, PlannedController wanted) {
        PlannedController before =
                running.stream().filter(wanted::isSameAs).findFirst().orElse(null);
        if (before == null) {
            return new Succession(null, wanted, Set.of(), Set.of());
        }
        Set<String> changed =
                differences(before.terms().onController(), wanted.terms().onController());
        Set<String> onBus = wanted.terms().wiring().network() == Network.PROFIBUS
                ? differences(before.terms().onBus(), wanted.terms().onBus())
                : new TreeSet<>();
        changed.stream().filter(BUS_OPTIONS::contains).forEach(onBus::add);
        if (!onBus.isEmpty()) {
            return new Succession(before, wanted, onBus, Set.of());
        }
        Map<String, @Nullable Object> old = Endpoints.valuesOf(before.endpoint());
        SingleDpEndpoint kept = Endpoints.copy(
                wanted.endpoint(), (SingleDpComponent) wanted.endpoint().getComponent());
        changed.forEach(option -> Endpoints.set(kept, option, old.get(option)));
        return new Succession(
                before,
                new PlannedController(
                        wanted.place(),
                        kept,
                        Endpoints.claimantOf(kept).terms(),
                        wanted.to(),
                        wanted.commandsFrom(),
                        wanted.device()),
                Set.of(),
                changed);
    }

    private static Set<String> differences(Map<String, String> before, Map<String, String> after) {
        return after.keySet().stream()
                .filter(option -> !Objects.equals(before.get(option), after.get(option)))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean staysOnBus() {
        return before != null && onBus.isEmpty();
    }
}
