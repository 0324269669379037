// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.outbox.Destination;
import java.util.List;
import java.util.Map;

/** What the page shows of a service. */
public interface Shown {
    enum State {
        RUNNING,
        /** Another member of the cluster has the controllers. */
        STANDBY,
        STOPPING
    }

    List<ControllerStatus> controllers();

    List<Destination> destinations();

    default State state() {
        return State.RUNNING;
    }

    /** By the field of a zone, as far as they are known. */
    default Map<String, String> unitsOf(ControllerStatus controller) {
        return Map.of();
    }
}
