// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Block;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.OpcUaProvider;
import io.github.singledp.gateway.internal.broker.Broker;
import io.github.singledp.gateway.internal.broker.ClientId;
import io.github.singledp.gateway.internal.mqtt.Bridge;
import io.github.singledp.gateway.internal.mqtt.BridgeSettings;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.gateway.internal.recording.Database;
import io.github.singledp.gateway.internal.recording.Keeping;
import io.github.singledp.gateway.internal.recording.Recorder;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.gateway.internal.settings.Type;
import io.github.singledp.gateway.internal.sparkplug.EdgeNode;
import io.github.singledp.gateway.internal.sparkplug.Node;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.RouteTemplateContext;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.support.RoutePolicySupport;
import org.jspecify.annotations.Nullable;

/**
 * Adds the route templates {@value #MQTT}, {@value #SPARKPLUG}, {@value #FILES}, {@value #DATABASE} and {@value #OPCUA} to a Camel context. Each makes one
 * route for one controller, whose endpoint URI is the parameter {@code controller}:
 *
 * <pre>{@code
 * templatedRoute(GatewayTemplates.MQTT).parameter("controller", "singledp:5?port=/dev/ttyUSB0&model=ssc");
 * }</pre>
 *
 * All also take {@code autoStartup}, and {@code routePolicy} with the name of a bean. What the controllers share
 * comes from the properties {@code plant.*}, {@code db.*}, {@code mqtt.*} and {@code camel.component.paho.*}.
 */
public final class GatewayTemplates extends RouteBuilder {
    /** Publishes the controller's state. With the parameter {@code commands} set to true, it also takes commands. */
    public static final String MQTT = "singledp-mqtt";

    /** Makes the controller a Sparkplug B device. It takes {@code commands} too, and {@code device} in place of the address. */
    public static final String SPARKPLUG = "singledp-sparkplug";

    /** Records in JSON Lines and CSV files. The parameter {@code folder} overrides {@code plant.folder}. */
    public static final String FILES = "singledp-files";

    /** Records in the table {@code zone_sample}. The parameter {@code line} overrides {@code plant.line}. */
    public static final String DATABASE = "singledp-database";

    /** Serves the controller over OPC UA. It takes {@code commands} and {@code device}, and needs the module {@code singledp-opcua}. */
    public static final String OPCUA = "singledp-opcua";

    /** Stands for a parameter that is left out. Camel takes none without a default. */
    private static final String UNSET = "+";

    private static final String NO_POLICY = "singledpNoRoutePolicy";

    /** Reads a route's settings, failing on bad ones before anything starts, and returns how to open its feed. */
    private interface Setup {
        Function<SingleDpEndpoint, Feed> prepare(RouteTemplateContext route);
    }

    @Override
    public void configure() {
        getContext().getRegistry().bind(NO_POLICY, new RoutePolicySupport() {});
        template(Template.MQTT, Map.of("commands", "false"), this::mqtt);
        template(Template.SPARKPLUG, Map.of("commands", "false", "device", UNSET), this::sparkplug);
        template(Template.FILES, Map.of("folder", UNSET), this::files);
        template(Template.DATABASE, Map.of("line", UNSET), this::database);
        template(Template.OPCUA, Map.of("commands", "false", "device", UNSET), this::opcua);
    }

    private void template(Template kind, Map<String, String> ownDefaults, Setup setup) {
        String id = kind.id();
        RouteTemplateDefinition template = routeTemplate(id)
                .templateParameter("controller")
                .templateParameter("autoStartup", "true")
                .templateParameter("routePolicy", NO_POLICY);
        ownDefaults.forEach(template::templateParameter);
        Set<String> known = new HashSet<>(Set.of("controller", "autoStartup", "routePolicy"));
        known.addAll(ownDefaults.keySet());
        template.configure(route -> {
            check(id, route, known);
            route.bind(
                    "block",
                    new Block(
                            kind,
                            Setting.EVENTS.readBy().contains(kind) && settings().get(Setting.EVENTS),
                            setup.prepare(route)));
            watchStores();
        });
        template.from("{{controller}}")
                .autoStartup("{{autoStartup}}")
                .routePolicyRef("{{block}},{{routePolicy}}")
                .process("{{block}}");
    }

    private void watchStores() {
        String folder = settings().get(Setting.STORE);
        try {
            if (!folder.isEmpty()) {
                Forwarders.of(getContext()).watchStores(getContext(), Path.of(folder));
            }
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    /** Camel ignores a parameter that it does not know, such as an {@code allow} that belongs in the URI. */
    private void check(String id, RouteTemplateContext route, Set<String> known) {
        for (String name : route.getParameters().keySet()) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException(id + " has no parameter " + name + ", only " + new TreeSet<>(known)
                        + "; options of the controller go into its URI");
            }
        }
        String controller = parameter(route, "controller");
        if (!controller.contains(":") || !(getContext().getEndpoint(controller) instanceof SingleDpEndpoint endpoint)) {
            throw new IllegalArgumentException("the controller of " + id + " is " + controller
                    + "; write it as in singledp:5?port=/dev/ttyUSB0&model=ssc");
        }
        if (endpoint.getConfiguration().isEvents()) {
            throw new IllegalArgumentException(
                    "events=true would leave " + id + " without images; remove it, and set plant.events=true");
        }
    }

    private Function<SingleDpEndpoint, Feed> mqtt(RouteTemplateContext route) {
        Settings settings = settings();
        BridgeSettings bridge = BridgeSettings.of(settings);
        Storage storage = storage("mqtt");
        Broker broker =
                new Broker(getContext(), settings, stated -> stated.orElse(ClientId.of(UUID.randomUUID(), null)));
        Endpoint commands = commands(route);
        return controller -> Bridge.join(getContext(), broker, bridge, storage, controller.getAddress(), commands);
    }

    private Function<SingleDpEndpoint, Feed> sparkplug(RouteTemplateContext route) {
        Settings settings = settings();
        Node node = Node.of(settings);
        Storage storage = storage("sparkplug");
        Broker broker = new Broker(getContext(), settings, stated -> node.clientId(settings, stated));
        Endpoint commands = commands(route);
        Optional<String> device = stated(route, "device").map(id -> Node.requireId("device", id));
        return controller -> EdgeNode.join(
                getContext(),
                broker,
                node,
                storage,
                device.orElse(Integer.toString(controller.getAddress())),
                controller.getConfiguration(),
                commands);
    }

    private Function<SingleDpEndpoint, Feed> opcua(RouteTemplateContext route) {
        return ServiceLoader.load(OpcUaProvider.class, OpcUaProvider.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        OPCUA + " needs the dependency io.github.singledp:singledp-opcua; add it"))
                .prepare(
                        getContext(),
                        settings(),
                        stated(route, "device").map(id -> Node.requireId("device", id)),
                        Type.FLAG.parse("commands", parameter(route, "commands")));
    }

    /** Null unless the route takes commands. */
    private @Nullable Endpoint commands(RouteTemplateContext route) {
        if (!Type.FLAG.parse("commands", parameter(route, "commands"))) {
            return null;
        }
        SingleDpEndpoint controller = getContext().getEndpoint(parameter(route, "controller"), SingleDpEndpoint.class);
        SingleDpEndpoint commands = ((SingleDpComponent) controller.getComponent())
                .endpoint(controller.getAddress(), controller.getConfiguration());
        commands.getConfiguration().setThrowExceptionOnFailure(false);
        return commands;
    }

    private static Recorder.Source source(SingleDpEndpoint controller, String line) {
        return new Recorder.Source(
                String.valueOf(controller.getConfiguration().getPort()), controller.getAddress(), line);
    }

    private Function<SingleDpEndpoint, Feed> files(RouteTemplateContext route) {
        Path folder = Path.of(stated(route, "folder").orElse(settings().get(Setting.FOLDER)));
        Keeping kept = Keeping.of(settings());
        return controller -> Recorder.toFiles(getContext(), folder, source(controller, ""), kept);
    }

    private Function<SingleDpEndpoint, Feed> database(RouteTemplateContext route) {
        Settings settings = settings();
        Supplier<Database> database = Database.of(getContext(), settings);
        Keeping kept = Keeping.of(settings());
        String line = stated(route, "line").orElse(settings.get(Setting.LINE));
        Storage storage = storage("database");
        return controller -> Recorder.toDatabase(getContext(), database.get(), storage, source(controller, line), kept);
    }

    private Storage storage(String destination) {
        Storage storage = Storage.of(settings(), destination);
        Forwarders.of(getContext()).expect(storage);
        return storage;
    }

    private Optional<String> stated(RouteTemplateContext route, String name) {
        return Optional.of(parameter(route, name)).filter(value -> !value.equals(UNSET));
    }

    private String parameter(RouteTemplateContext route, String name) {
        return settings().text(String.valueOf(route.getParameters().get(name)));
    }

    private Settings settings() {
        return new Settings(getContext());
    }
}
