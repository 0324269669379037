package io.github.singledp.internal.sharing;

import io.github.singledp.internal.wiring.Network;
import io.github.singledp.internal.wiring.Wiring;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one endpoint wants to use a controller.
 *
 * @param onBus by name, the options on which all endpoints of a PROFIBUS port must agree. On a PROFINET interface, each
 *     gateway has a timing of its own.
 * @param onController those on which the endpoints of a controller must agree, as far as both have them
 */
public record Terms(Wiring wiring, @Nullable String name, Map<String, String> onBus, Map<String, String> onController) {

    /** Throws if the two endpoints share a bus or a controller, and disagree on it. */
    void requireAgreement(Terms present) {
        if (wiring.network() == Network.PROFIBUS && wiring.isOnBusOf(present.wiring)) {
            require(onBus, present.onBus, present, "the same port");
        }
        if (wiring.isForControllerOf(present.wiring)) {
            require(onController, present.onController, present, "the same controller");
        }
    }

    /** Whether this endpoint can use a bus that another has opened. */
    boolean agreesOnBus(Terms opener) {
        return wiring.network() != Network.PROFIBUS || onBus.equals(opener.onBus);
    }

    private void require(Map<String, String> ours, Map<String, String> theirs, Terms present, String shared) {
        ours.forEach((option, value) -> {
            String other = theirs.getOrDefault(option, value);
            if (!value.equals(other)) {
                throw new IllegalArgumentException(
                        "%s=%s on singledp:%s contradicts %s=%s on singledp:%s, and both use %s; make them equal"
                                .formatted(option, value, address(), option, other, present.address(), shared));
            }
        });
    }

    private int address() {
        return wiring.controller().address();
    }
}
