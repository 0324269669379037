// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Outbox;
import java.util.List;

/** What waits for each destination and what was lost, in Prometheus's text format. */
final class OutboxMetrics {
    private static final String WAITING = "singledp_outbox_waiting";
    private static final String LOST = "singledp_outbox_lost_total";

    private OutboxMetrics() {}

    static String text(List<Destination> destinations) {
        StringBuilder waiting = header(WAITING, "Messages that wait for their destination", "gauge");
        StringBuilder lost = header(LOST, "Messages that will never reach their destination", "counter");
        destinations.forEach(destination -> {
            Outbox.Counts counts = destination.counts();
            String label = "{destination=" + Metrics.quote(destination.name());
            waiting.append(WAITING + label + "} " + counts.waiting() + "\n");
            lost.append(LOST + label + ",kind=\"measurement\"} " + counts.lostMeasurements() + "\n");
            lost.append(LOST + label + ",kind=\"event\"} " + counts.lostEvents() + "\n");
        });
        return waiting.append(lost).toString();
    }

    private static StringBuilder header(String name, String help, String type) {
        return new StringBuilder("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n");
    }
}
