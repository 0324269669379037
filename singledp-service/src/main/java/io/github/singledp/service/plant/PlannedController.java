// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.service.files.Place;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A controller of the plant file, checked and ready to run.
 *
 * @param endpoint never started; each route gets a copy
 * @param device its name in Sparkplug, if that is not the address; placeholders are left to the template
 */
public record PlannedController(
        Place place,
        SingleDpEndpoint endpoint,
        Terms terms,
        Set<Template> to,
        Set<Template> commandsFrom,
        @Nullable String device) {
    boolean isSameAs(PlannedController other) {
        return terms.wiring().isForControllerOf(other.terms.wiring());
    }

    @Override
    public String toString() {
        return endpoint.getConfiguration().getModel() + " " + endpoint.getAddress() + " on "
                + terms.wiring().port();
    }
}
