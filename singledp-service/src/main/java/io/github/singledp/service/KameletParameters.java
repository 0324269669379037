// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.model.Spelling;
import io.github.singledp.service.support.Failure;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.apache.camel.Endpoint;
import org.apache.camel.component.kamelet.Kamelet;
import org.apache.camel.component.kamelet.KameletEndpoint;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.RouteTemplateParameterDefinition;

/** Camel ignores a parameter that a Kamelet does not have, so a misspelt limit would go unnoticed. */
final class KameletParameters {
    private static final Set<String> ADDED_BY_CAMEL = Set.of(
            Kamelet.PARAM_TEMPLATE_ID,
            Kamelet.PARAM_ROUTE_ID,
            Kamelet.PARAM_UUID,
            Kamelet.NO_ERROR_HANDLER,
            Kamelet.BRIDGE_ERROR_HANDLER,
            Kamelet.PARENT_ROUTE_ID,
            Kamelet.PARENT_PROCESSOR_ID);

    private KameletParameters() {}

    /** Throws if one of these is a Kamelet of singledp, and has been given such a parameter. */
    static void requireKnown(Collection<Endpoint> endpoints) {
        for (Endpoint endpoint : endpoints) {
            if (endpoint instanceof KameletEndpoint kamelet
                    && kamelet.getTemplateId().startsWith("singledp-")) {
                RouteTemplateDefinition template = ((ModelCamelContext) kamelet.getCamelContext())
                        .getRouteTemplateDefinition(kamelet.getTemplateId());
                if (template != null) {
                    requireKnown(
                            kamelet,
                            template.getTemplateParameters().stream()
                                    .map(RouteTemplateParameterDefinition::getName)
                                    .toList());
                }
            }
        }
    }

    private static void requireKnown(KameletEndpoint kamelet, List<String> known) {
        for (String name : kamelet.getKameletProperties().keySet()) {
            // A name with a dot is a property for one route of this Kamelet.
            if (!known.contains(name) && !ADDED_BY_CAMEL.contains(name) && !name.contains(".")) {
                throw new Failure("the Kamelet " + kamelet.getTemplateId() + " has no parameter " + Refusal.quote(name)
                        + "; " + Spelling.didYouMean(name, known, "check its spelling, and that no value has an &"));
            }
        }
    }
}
