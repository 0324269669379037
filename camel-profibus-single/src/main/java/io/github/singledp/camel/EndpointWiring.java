package io.github.singledp.camel;

import io.github.singledp.internal.control.Wiring;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;

/**
 * Gives {@code singledp check} the very settings that an endpoint would run with. The command creates this class by its
 * name, because a public one would be API.
 */
final class EndpointWiring implements Function<SingleDpEndpoint, Wiring> {
    @Override
    public Wiring apply(SingleDpEndpoint endpoint) {
        Options options = new Options(endpoint.getAddress(), endpoint.getConfiguration());
        try {
            return new Wiring(options.bus, GsdChoice.station(options, endpoint.getCamelContext()), options.controller);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
