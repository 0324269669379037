// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ExtendedCamelContext;

/** The forwarders of one Camel context: one for each destination, running while a started route needs it. */
public final class Forwarders {
    /** Gives the routes time to start. */
    private static final long FIRST_SEARCH_SECONDS = 3;

    private static final long SEARCH_PERIOD_SECONDS = 10;

    private record Shared(Forwarder forwarder, int users) {}

    private final Map<String, Shared> running = new ConcurrentHashMap<>();

    private final Leftovers leftovers = new Leftovers();
    private boolean watching;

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
            leftovers.forget(shared.forwarder().storage.file());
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

    /** Keeps looking in this folder for stores that nobody serves, once the context has started. */
    @SuppressWarnings("FutureReturnValueIgnored") // The context ends it.
    public synchronized void watchStores(CamelContext camel, Path folder) throws Exception {
        if (!watching) {
            watching = true;
            camel.addStartupListener((context, alreadyStarted) -> camel.getExecutorServiceManager()
                    .newSingleThreadScheduledExecutor(this, "singledp-stores")
                    .scheduleWithFixedDelay(
                            () -> search(camel, folder),
                            FIRST_SEARCH_SECONDS,
                            SEARCH_PERIOD_SECONDS,
                            TimeUnit.SECONDS));
        }
    }

    /** A route of this gateway has this store, whether it runs or not. */
    public void expect(Storage storage) {
        Optional.ofNullable(storage.file()).ifPresent(leftovers::expect);
    }

    private synchronized void search(CamelContext camel, Path folder) {
        if (!camel.isStarted()) {
            return;
        }
        leftovers.search(
                folder,
                running.values().stream()
                        .map(shared -> shared.forwarder().storage.file())
                        .filter(Objects::nonNull)
                        .collect(Collectors.toSet()));
    }

    /** In the order of their names. */
    public List<Destination> destinations() {
        return Stream.concat(
                        running.entrySet().stream()
                                .map(each -> each.getValue().forwarder().describe(each.getKey())),
                        leftovers.destinations())
                .sorted(Comparator.comparing(Destination::name))
                .toList();
    }
}
