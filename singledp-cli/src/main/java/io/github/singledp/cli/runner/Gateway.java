package io.github.singledp.cli.runner;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.cli.page.LivePage;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import java.util.List;
import java.util.Properties;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.MainListenerSupport;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.spi.Resource;
import org.apache.camel.spi.ShutdownStrategy;
import org.apache.camel.support.PluginHelper;

/** Running routes, on camel-main. */
final class Gateway implements AutoCloseable {
    private static final String MQTT = "paho:";
    private static final int LEAST_STOPPING_SECONDS = 7;
    private static final int MOST_STOPPING_SECONDS = 14;
    private static final int CONTROLLERS_PER_SECOND = 4;

    private final org.apache.camel.main.Main main = new org.apache.camel.main.Main();

    private Gateway() {}

    /** Returns once the routes run. Only those that consume from a broker may still be waiting for it. */
    static Gateway start(List<Resource> routes, Properties properties) {
        Gateway gateway = new Gateway();
        try {
            gateway.launch(routes, properties);
        } catch (RuntimeException | NoClassDefFoundError e) {
            gateway.close();
            throw AddedClasspath.withCure(e);
        }
        return gateway;
    }

    private void launch(List<Resource> routes, Properties properties) {
        main.configure()
                .withName("singledp")
                .withJmxEnabled(false)
                .withRoutesIncludePattern("false")
                .withShutdownTimeout(LEAST_STOPPING_SECONDS);

        main.setDefaultPropertyPlaceholderLocation("false");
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
                try {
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

    /** An MQTT consumer cannot start while its broker is down, so Camel is told to keep trying. */
    private static void superviseBrokerRoutes(CamelContext camel) {
        boolean needed = ((ModelCamelContext) camel)
                .getRouteDefinitions().stream()
                        .anyMatch(route -> route.getEndpointUrl().startsWith(MQTT));
        if (needed && !camel.getRouteController().isSupervising()) {
            camel.getRouteController().supervising().setIncludeRoutes(MQTT + "*");
        }
    }

    CamelContext camel() {
        return main.getCamelContext();
    }

    List<ControllerStatus> controllers() {
        return SingleDpComponent.controllers(camel());
    }

    void showOn(LivePage page) {
        page.alsoServeMetrics(() -> OutboxMetrics.text(Forwarders.of(camel()).counts()));
        page.serve(this::controllers);
    }

    @Override
    public void close() {
        if (camel() != null) {
            allowForEveryController(camel().getShutdownStrategy());
        }
        main.stop();
    }

    /** A full bus takes seconds to release, while a small gateway must end soon even if a route is stuck. */
    private void allowForEveryController(ShutdownStrategy shutdown) {
        boolean isDefault = shutdown.getTimeout() == LEAST_STOPPING_SECONDS;
        if (isDefault) {
            shutdown.setTimeout(Math.min(
                    LEAST_STOPPING_SECONDS + controllers().size() / CONTROLLERS_PER_SECOND, MOST_STOPPING_SECONDS));
        }
    }
}
