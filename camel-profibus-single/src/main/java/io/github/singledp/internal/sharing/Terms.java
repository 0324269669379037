// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.internal.wiring.Network;
import io.github.singledp.internal.wiring.Wiring;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How one endpoint wants to use a controller.
 *
 * @param onBus by name, the options on which all endpoints of a PROFIBUS port must agree. On a PROFINET interface, each
 *     gateway has a timing of its own.
 * @param onController those on which the endpoints of a controller must agree, as far as both have them
 */
public record Terms(Wiring wiring, Labels labels, Map<String, String> onBus, Map<String, String> onController) {

    /** One message for each option on which the two disagree, if they share a bus or a controller. */
    public List<String> contradictions(Terms present) {
        Map<String, String> found = new LinkedHashMap<>();
        if (wiring.network() == Network.PROFIBUS && wiring.isOnBusOf(present.wiring)) {
            compare(onBus, present.onBus, present, "the same port", found);
        }
        if (wiring.isForControllerOf(present.wiring)) {
            compare(onController, present.onController, present, "the same controller", found);
            compare(labels.stated(), present.labels.stated(), present, "the same controller", found);
        }
        return List.copyOf(found.values());
    }

    Terms with(Labels others) {
        return new Terms(wiring, others, onBus, onController);
    }

    /** Whether this endpoint can use a bus that another has opened. */
    boolean agreesOnBus(Terms opener) {
        return wiring.network() != Network.PROFIBUS || onBus.equals(opener.onBus);
    }

    private void compare(
            Map<String, String> ours,
            Map<String, String> theirs,
            Terms present,
            String shared,
            Map<String, String> found) {
        ours.forEach((option, value) -> {
            String other = theirs.getOrDefault(option, value);
            if (!value.equals(other)) {
                found.putIfAbsent(
                        option,
                        "%s=%s on singledp:%s contradicts %s=%s on singledp:%s, and both use %s; make them equal"
                                .formatted(option, value, address(), option, other, present.address(), shared));
            }
        });
    }

    private int address() {
        return wiring.controller().address();
    }
}
