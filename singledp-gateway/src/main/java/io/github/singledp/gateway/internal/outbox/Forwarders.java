package io.github.singledp.gateway.internal.outbox;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.ExtendedCamelContext;

/** The forwarders of one Camel context: one for each destination, running while a started route needs it. */
public final class Forwarders {
    private record Shared(Forwarder forwarder, int users) {}

    private final Map<String, Shared> running = new ConcurrentHashMap<>();

    private Forwarders() {}

    public static synchronized Forwarders of(CamelContext camel) {
        ExtendedCamelContext extension = camel.getCamelContextExtension();
        if (extension.getContextPlugin(Forwarders.class) == null) {
            extension.addContextPlugin(Forwarders.class, new Forwarders());
        }
        return extension.getContextPlugin(Forwarders.class);
    }

    public synchronized <T extends Forwarder> T acquire(String destination, Class<T> type, Supplier<T> factory) {
        Shared shared = running.get(destination);
        if (shared == null) {
            shared = new Shared(factory.get(), 0);
            shared.forwarder().start();
        }
        running.put(destination, new Shared(shared.forwarder(), shared.users() + 1));
        return type.cast(shared.forwarder());
    }

    public synchronized void release(String destination) {
        Shared shared = running.get(destination);
        if (shared == null) {
            throw new IllegalStateException(destination + " is not in use");
        } else if (shared.users() > 1) {
            running.put(destination, new Shared(shared.forwarder(), shared.users() - 1));
        } else {
            running.remove(destination);
            shared.forwarder().stop();
        }
    }

    /** By destination. */
    public SortedMap<String, Outbox.Counts> counts() {
        SortedMap<String, Outbox.Counts> counts = new TreeMap<>();
        running.forEach((destination, shared) ->
                counts.put(destination, shared.forwarder().outbox.counts()));
        return counts;
    }
}
