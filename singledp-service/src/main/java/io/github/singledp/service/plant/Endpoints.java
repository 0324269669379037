// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.service.files.Catalog;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.jspecify.annotations.Nullable;

/** Makes and reads endpoints by the names of their options, with no URI in between that could change a text. */
public final class Endpoints {
    static final String ADDRESS = "address";

    private static final List<String> OPTIONS = Catalog.endpointOptions().keySet().stream()
            .filter(name -> !name.equals(ADDRESS))
            .toList();

    private Endpoints() {}

    static SingleDpComponent componentOf(CamelContext camel) {
        return camel.getComponent("singledp", SingleDpComponent.class);
    }

    /** A component that is never started, with the same defaults. What is tried on it leaves no trace. */
    static SingleDpComponent scratch(CamelContext camel) {
        SingleDpComponent scratch = new SingleDpComponent();
        scratch.setCamelContext(camel);
        scratch.setConfiguration(componentOf(camel).getConfiguration().copy());
        return scratch;
    }

    /** The defaults work as the component's do, so those that are for another model or network are left out. */
    static SingleDpEndpoint create(
            CamelContext camel, String address, Map<String, String> defaults, Map<String, String> own)
            throws Exception {
        SingleDpComponent component = scratch(camel);
        SingleDpEndpoint endpoint = component.endpoint(0, component.getConfiguration());
        defaults.forEach((option, value) -> set(endpoint, option, value));
        for (String deciding : List.of("model", "port")) {
            Optional.ofNullable(own.get(deciding)).ifPresent(value -> set(endpoint, deciding, value));
        }
        component.setConfiguration(endpoint.getConfiguration());
        SingleDpEndpoint fitted = (SingleDpEndpoint) component.createEndpoint("singledp:" + address);
        takeCamelsOptions(endpoint, fitted);
        own.forEach((option, value) -> set(fitted, option, value));
        return fitted;
    }

    static SingleDpEndpoint copy(SingleDpEndpoint original, SingleDpComponent onto) {
        SingleDpEndpoint copy = onto.endpoint(original.getAddress(), original.getConfiguration());
        takeCamelsOptions(original, copy);
        return copy;
    }

    private static void takeCamelsOptions(SingleDpEndpoint from, SingleDpEndpoint to) {
        to.setBridgeErrorHandler(from.isBridgeErrorHandler());
        to.setExceptionHandler(from.getExceptionHandler());
        to.setExchangePattern(from.getExchangePattern());
        to.setLazyStartProducer(from.isLazyStartProducer());
    }

    static void set(SingleDpEndpoint endpoint, String option, @Nullable Object value) {
        endpoint.getComponent()
                .getEndpointPropertyConfigurer()
                .configure(endpoint.getCamelContext(), endpoint, option, value, false);
    }

    static Map<String, @Nullable Object> valuesOf(SingleDpEndpoint endpoint) {
        PropertyConfigurerGetter getter =
                (PropertyConfigurerGetter) endpoint.getComponent().getEndpointPropertyConfigurer();
        Map<String, @Nullable Object> values = new HashMap<>();
        OPTIONS.forEach(option -> values.put(option, getter.getOptionValue(endpoint, option, false)));
        return values;
    }

    /** Only a producer tells its terms, so the options that a consumer ignores are left out. */
    public static Claimant claimantOf(SingleDpEndpoint endpoint) {
        SingleDpEndpoint plain = ((SingleDpComponent) endpoint.getComponent())
                .endpoint(endpoint.getAddress(), endpoint.getConfiguration());
        List.of("allow", "parameter", "zone", "minSetpoint", "maxSetpoint").forEach(option -> set(plain, option, null));
        return (Claimant) plain.createProducer();
    }

    /** Those that the context's routes use, as far as they can start. */
    static List<Terms> termsIn(Collection<Endpoint> endpoints) {
        List<Terms> terms = new ArrayList<>();
        for (Endpoint endpoint : endpoints) {
            if (endpoint instanceof SingleDpEndpoint ours) {
                new Faults()
                        .attempt(new Place("", 0), () -> claimantOf(ours).terms())
                        .ifPresent(terms::add);
            }
        }
        return terms;
    }
}
