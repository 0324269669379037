// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.telegram.Service;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** Which services a station leaves unanswered although it is there. Software slaves are silent on those they lack. */
final class Silences {
    private static final Set<Service> OPTIONAL =
            EnumSet.of(Service.GET_CONFIG, Service.READ_INPUTS, Service.READ_OUTPUTS);

    private final Set<Service> answered = EnumSet.noneOf(Service.class);
    private final Map<Service, Integer> silences = new EnumMap<>(Service.class);

    void answered(Service service) {
        answered.add(service);
        silences.remove(service);
    }

    /** The service met silence through all its retries. */
    void unanswered(Service service) {
        silences.merge(service, 1, Integer::sum);
    }

    /** Whether silence on this service may mean that the station lacks it. An earlier answer may have been noise. */
    boolean mayBeLacking(Service service) {
        return OPTIONAL.contains(service) && (!answered.contains(service) || silences.getOrDefault(service, 0) > 2);
    }

    /** Once may have been a cut cable. Twice, with answers to other services in between, is the station's doing. */
    boolean isIgnored(Service service) {
        return service != Service.FDL_STATUS && silences.getOrDefault(service, 0) > 1;
    }
}
