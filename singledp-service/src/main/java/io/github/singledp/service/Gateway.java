// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.ServiceStatus;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.service.ServiceHelper;

/** Running routes, on camel-main. */
final class Gateway implements AutoCloseable {
    /** For a start that is under way when a stop is requested. With the release, it fits into systemd's 30 s. */
    private static final Duration TIME_TO_END_START = Duration.ofSeconds(10);

    /** What is done when the routes are made, and before any starts. */
    interface Preparation {
        void prepare(CamelMain main) throws Exception;
    }

    private final CamelMain main = new CamelMain();
    private final StopRequest stop;

    private Gateway(StopRequest stop) {
        this.stop = stop;
    }

    /** Returns once the routes run. Only those that consume from a broker may still be waiting for it. */
    static Gateway start(List<Resource> routes, Properties properties, Preparation preparation, StopRequest stop)
            throws StoppedException {
        return start(routes, properties, preparation, stop, TIME_TO_END_START);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A start that was given up may never end.
    static Gateway start(
            List<Resource> routes,
            Properties properties,
            Preparation preparation,
            StopRequest stop,
            Duration timeToEndStart)
            throws StoppedException {
        stop.throwIfRequested();
        Gateway gateway = new Gateway(stop);
        CompletableFuture<Gateway> starting =
                Background.start("start", () -> gateway.launchOrClose(routes, properties, preparation));
        try {
            return stop.await(starting);
        } catch (StoppedException e) {
            boolean ended = starting.handle((started, failure) -> true)
                    .completeOnTimeout(false, timeToEndStart.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            if (!ended) {
                gateway.stopStartedRoutes();
                starting.thenAccept(Gateway::close);
                throw new Failure("stopped while a route was still starting; check what that connects to", e);
            }
            gateway.close();
            throw e;
        }
    }

    private Gateway launchOrClose(List<Resource> routes, Properties properties, Preparation preparation) {
        try {
            launch(routes, properties, preparation);
            return this;
        } catch (Exception | NoClassDefFoundError e) {
            close();
            throw AddedClasspath.withCure(e);
        }
    }

    /** Camel cannot stop while its start hangs, but the routes that it has started must release their controllers. */
    private void stopStartedRoutes() {
        if (camel() == null) {
            return;
        }
        for (Route route : camel().getRoutes()) {
            if (camel().getRouteController().getRouteStatus(route.getId()) == ServiceStatus.Started) {
                ServiceHelper.stopService(route.getConsumer(), route.getProcessor());
                route.getRoutePolicyList().forEach(policy -> policy.onStop(route));
            }
        }
    }

    private void launch(List<Resource> routes, Properties properties, Preparation preparation) throws Exception {
        main.prepare("singledp", routes, properties, stop);
        preparation.prepare(main);
        main.start();
        for (Route route : camel().getRoutes()) {
            if (route.getLastError() != null
                    && !route.getEndpoint().getEndpointUri().startsWith(CamelMain.MQTT)) {
                Throwable cause = route.getLastError().getException();
                throw new Failure("route " + route.getId() + " cannot start: " + Failure.oneLine(cause), cause);
            }
        }
    }

    CamelContext camel() {
        return main.getCamelContext();
    }

    List<ControllerStatus> controllers() {
        return SingleDpComponent.controllers(camel());
    }

    @Override
    public void close() {
        main.stop();
    }
}
