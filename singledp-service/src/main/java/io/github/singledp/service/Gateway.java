package io.github.singledp.service;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.settings.LiteralProperties;
import io.github.singledp.service.page.LivePage;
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
import org.apache.camel.cluster.CamelClusterService;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.MainListenerSupport;
import org.apache.camel.main.SimpleMainShutdownStrategy;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.spi.Resource;
import org.apache.camel.spi.RoutePolicyFactory;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.service.ServiceHelper;

/** Running routes, on camel-main. */
public final class Gateway implements AutoCloseable {
    private static final String MQTT = "paho:";
    /** For the exchanges under way. The release of the controllers comes after it, and takes what the bus needs. */
    private static final int STOPPING_SECONDS = 7;

    /** For a start that is under way when a stop is requested. With the release, it fits into systemd's 30 s. */
    private static final Duration TIME_TO_END_START = Duration.ofSeconds(10);

    private final org.apache.camel.main.Main main = new org.apache.camel.main.Main() {
        @Override
        protected CamelContext createCamelContext() {
            CamelContext camel = super.createCamelContext();
            camel.setPropertiesComponent(new LiteralProperties());
            return camel;
        }
    };
    private final StopRequest stop;

    private Gateway(StopRequest stop) {
        this.stop = stop;
    }

    /** Returns once the routes run. Only those that consume from a broker may still be waiting for it. */
    public static Gateway start(List<Resource> routes, Properties properties, StopRequest stop)
            throws StoppedException {
        return start(routes, properties, stop, TIME_TO_END_START);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A start that was given up may never end.
    static Gateway start(List<Resource> routes, Properties properties, StopRequest stop, Duration timeToEndStart)
            throws StoppedException {
        stop.throwIfRequested();
        Gateway gateway = new Gateway(stop);
        CompletableFuture<Gateway> starting =
                Background.start("start", () -> gateway.launchOrClose(routes, properties));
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

    private Gateway launchOrClose(List<Resource> routes, Properties properties) {
        try {
            launch(routes, properties);
            return this;
        } catch (RuntimeException | NoClassDefFoundError e) {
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

    private void launch(List<Resource> routes, Properties properties) {
        // The usual strategy has a shutdown hook. If that races with close(), the thread that is to stop the routes
        // waits for them to stop.
        main.setShutdownStrategy(new SimpleMainShutdownStrategy());
        main.configure()
                .withName("singledp")
                .withJmxEnabled(false)
                .withRoutesIncludePattern("false")
                .withShutdownTimeout(STOPPING_SECONDS);

        main.setDefaultPropertyPlaceholderLocation("false");
        PahoLogin login = new PahoLogin(properties);
        main.setInitialProperties(properties);
        main.addMainListener(new MainListenerSupport() {
            @Override
            public void beforeConfigure(BaseMainSupport configured) {
                configured
                        .getCamelContext()
                        .setApplicationContextClassLoader(Thread.currentThread().getContextClassLoader());
            }

            @Override
            public void afterConfigure(BaseMainSupport configured) {
                CamelContext camel = configured.getCamelContext();
                login.applyTo(camel);
                try {
                    StartVeto.install(camel, stop);
                    joinCluster(camel);
                    camel.addRoutes(new GatewayTemplates());
                    PluginHelper.getRoutesLoader(camel).loadRoutes(routes);
                } catch (Exception e) {
                    throw new Failure("cannot load the routes: " + Failure.oneLine(e), e);
                }
                superviseBrokerRoutes(camel);
            }
        });
        main.start();
        if (camel().getRoutes().isEmpty()) {
            throw new Failure("the files hold no route; examples/routes/first-light.yaml shows one");
        }
        for (Route route : camel().getRoutes()) {
            if (route.getLastError() != null
                    && !route.getEndpoint().getEndpointUri().startsWith(MQTT)) {
                Throwable cause = route.getLastError().getException();
                throw new Failure("route " + route.getId() + " cannot start: " + Failure.oneLine(cause), cause);
            }
        }
    }

    /** camel-main looks for these before it has made the beans of {@code camel.beans.*}, so a standby would run. */
    private static void joinCluster(CamelContext camel) throws Exception {
        for (CamelClusterService cluster : camel.getRegistry().findByType(CamelClusterService.class)) {
            if (!camel.hasService(cluster)) {
                camel.addService(cluster);
            }
        }
        for (RoutePolicyFactory factory : camel.getRegistry().findByType(RoutePolicyFactory.class)) {
            if (!camel.getRoutePolicyFactories().contains(factory)) {
                camel.addRoutePolicyFactory(factory);
            }
        }
    }

    /** An MQTT consumer cannot start while its broker is down, so Camel is told to keep trying. */
    private static void superviseBrokerRoutes(CamelContext camel) {
        boolean needed = ((ModelCamelContext) camel)
                .getRouteDefinitions().stream()
                        .anyMatch(route -> route.getEndpointUrl().startsWith(MQTT));
        // The supervisor would start the routes of a standby too.
        boolean clustered = camel.hasService(CamelClusterService.class) != null;
        if (needed && !clustered && !camel.getRouteController().isSupervising()) {
            camel.getRouteController().supervising().setIncludeRoutes(MQTT + "*");
        }
    }

    public CamelContext camel() {
        return main.getCamelContext();
    }

    public List<ControllerStatus> controllers() {
        return SingleDpComponent.controllers(camel());
    }

    public void showOn(LivePage page) {
        page.serve(this::controllers, Forwarders.of(camel())::destinations);
    }

    @Override
    public void close() {
        main.stop();
    }
}
