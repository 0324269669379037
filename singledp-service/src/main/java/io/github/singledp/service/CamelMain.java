// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.gateway.internal.settings.LiteralProperties;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.PropertyNames;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.cluster.CamelClusterService;
import org.apache.camel.component.kamelet.Kamelet;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.MainListenerSupport;
import org.apache.camel.main.SimpleMainShutdownStrategy;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.spi.Resource;
import org.apache.camel.spi.RoutePolicyFactory;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.PluginHelper;

/** camel-main as the service sets it up, whether to run the routes or only to check them. */
final class CamelMain extends org.apache.camel.main.Main {
    static final String MQTT = "paho:";

    /** For the exchanges under way. The release of the controllers comes after it, and takes what the bus needs. */
    private static final int STOPPING_SECONDS = 7;

    private final List<Route> made = new CopyOnWriteArrayList<>();

    /** The context itself lists its routes only once it has started. */
    List<Route> made() {
        return List.copyOf(made);
    }

    /** Makes the routes, and starts nothing. */
    void prepare(String name, List<Resource> routes, Properties properties, StopRequest stop) {
        // The usual strategy has a shutdown hook. If that races with a stop, the thread that is to stop the routes
        // waits for them to stop.
        setShutdownStrategy(new SimpleMainShutdownStrategy());
        configure()
                .withName(name)
                .withJmxEnabled(false)
                .withRoutesIncludePattern("false")
                .withShutdownTimeout(STOPPING_SECONDS);
        setDefaultPropertyPlaceholderLocation("false");
        PahoLogin login = new PahoLogin(properties);
        setInitialProperties(properties);
        addMainListener(new MainListenerSupport() {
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
                    // If it came after the context's init, it would make no route until the start, and a check would
                    // see none.
                    camel.getComponent(Kamelet.SCHEME);
                    PluginHelper.getRoutesLoader(camel).loadRoutes(routes);
                } catch (Exception e) {
                    throw new Failure("cannot load the routes: " + Failure.oneLine(e), e);
                }
                superviseBrokerRoutes(camel);
            }
        });
        init();
        getCamelContext().init();
        KameletParameters.requireKnown(getCamelContext().getEndpoints());
    }

    @Override
    protected CamelContext createCamelContext() {
        CamelContext camel = super.createCamelContext();
        camel.setPropertiesComponent(new LiteralProperties());
        camel.addLifecycleStrategy(new LifecycleStrategySupport() {
            @Override
            public void onRouteContextCreate(Route route) {
                made.add(route);
            }

            @Override
            public void onRoutesRemove(Collection<Route> routes) {
                made.removeAll(routes);
            }
        });
        return camel;
    }

    /** A route with {@code paho:} in it finds the broker under the gateway's names too, unless it uses those for itself. */
    static Properties propertiesOf(Configuration files) {
        Properties properties = new Properties();
        properties.putAll(files.values());
        Set<String> stated =
                files.values().keySet().stream().map(PropertyNames::plain).collect(Collectors.toSet());
        Set<String> ofRoutes = files.placeholdersOfRoutes();
        Setting.PAHO_OPTIONS.forEach((setting, option) -> {
            String value = properties.getProperty(setting.name());
            if (value != null
                    && files.routesUsePaho()
                    && !ofRoutes.contains(setting.name())
                    && !stated.contains(PropertyNames.plain(PropertyNames.PAHO + option))) {
                properties.setProperty(
                        PropertyNames.PAHO + option,
                        setting.equals(Setting.MQTT_URL)
                                ? value.replaceFirst("^mqtt://", "tcp://").replaceFirst("^mqtts://", "ssl://")
                                : "{{" + setting.name() + "}}");
            }
        });
        return properties;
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
}
