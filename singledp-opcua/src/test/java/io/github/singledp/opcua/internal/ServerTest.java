// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.builder.RouteBuilder;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A service from a plant file, seen through Milo's client. */
@Timeout(180)
public class ServerTest {
    private static final Map<String, SimulatedBus> BUSES = new ConcurrentHashMap<>();
    private static final String TOKEN = "planner-0123456789abcdef";
    private static final String PLANT = """
            defaults: {port: sim, replyTimeout: 30s, commandTimeout: 30s, watchdog: 0, cycleTime: 5ms}
            controllers:
              - {address: 5, model: ssc, name: Fixed half, maxSetpoint: 120, temperatureUnit: C}
              - {address: 9, model: r4000, zones: 2, zoneNames: [Nozzle], device: Hot, commandsFrom: []}
            to: [opcua]
            commandsFrom: [opcua]
            users:
              planner: {token: planner-0123456789abcdef, allow: [setpoint1]}
            """;

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);
    private final List<OpcUaClient> clients = new ArrayList<>();
    private final ServerSocket occupant = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final int port = occupant.getLocalPort();
    private volatile String plant = PLANT;
    private Service service;

    @TempDir
    private Path folder;

    ServerTest() throws IOException {}

    public static SimulatedBus bus(String name) {
        return BUSES.get(name);
    }

    private static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(2))
                .dontCatchUncaughtExceptions()
                .ignoreExceptions();
    }

    private Destination destination() {
        return Forwarders.of(service.camel()).destinations().get(0);
    }

    /** The port is taken at first. */
    private void start(String more) throws Exception {
        BUSES.put("bus" + port, bus);
        unit.holdTemperature(1, 55);
        String properties = "camel.beans.sim=#class:%s#bus('bus%d')\nopcua.port=%2$d\nplant.store=%s\n%s"
                .formatted(ServerTest.class.getName(), port, folder, more);
        service = Service.start(
                faults -> Configuration.of(
                        List.of(new SourceFile("plant.yaml", plant)), new SourceFile("p", properties), faults),
                new PageSettings(null, null, List.of()),
                new StopRequest());
        await().until(() -> occupant.isClosed() || destination().problem().contains("choose another opcua.port"));
        occupant.close();
        await().until(() -> destination().state() == Destination.State.OK
                && service.controllers().stream().allMatch(ControllerStatus::online));
    }

    @AfterEach
    void stop() throws UaException {
        for (OpcUaClient client : clients) {
            client.disconnect();
        }
        service.close();
    }

    private List<EndpointDescription> endpoints() throws Exception {
        return DiscoveryClient.getEndpoints("opc.tcp://127.0.0.1:" + port).get();
    }

    private OpcUaClient connect(EndpointDescription endpoint, Consumer<OpcUaClientConfigBuilder> options)
            throws UaException {
        OpcUaClientConfigBuilder builder =
                OpcUaClientConfig.builder().setEndpoint(endpoint).setRequestTimeout(uint(60_000));
        options.accept(builder);
        OpcUaClient client = OpcUaClient.create(builder.build());
        clients.add(client);
        return client.connect();
    }

    private OpcUaClient connect(IdentityProvider identity) throws Exception {
        return connect(
                endpoints().stream()
                        .filter(each -> each.getSecurityMode() == MessageSecurityMode.None)
                        .findFirst()
                        .orElseThrow(),
                options -> options.setIdentityProvider(identity));
    }

    private static NodeId id(String name) {
        return new NodeId(2, name);
    }

    private static DataValue read(OpcUaClient client, String name, AttributeId attribute) throws UaException {
        return client.read(
                        0,
                        TimestampsToReturn.Both,
                        List.of(new ReadValueId(id(name), attribute.uid(), null, QualifiedName.NULL_VALUE)))
                .getResults()[0];
    }

    private static Object shown(DataValue value) {
        return value.statusCode().isGood()
                ? value.value().value()
                : (Object) value.statusCode().value();
    }

    private static void awaitValue(OpcUaClient client, String name, Object expected) {
        await().untilAsserted(() ->
                assertThat(shown(read(client, name, AttributeId.Value))).isEqualTo(expected));
    }

    private static long write(OpcUaClient client, String name, Object value) throws UaException {
        DataValue data = value instanceof DataValue given ? given : DataValue.valueOnly(new Variant(value));
        return client.writeValues(List.of(id(name)), List.of(data)).get(0).value();
    }

    private static List<Object> subscribe(OpcUaClient client, String name) throws Exception {
        List<Object> heard = new CopyOnWriteArrayList<>();
        OpcUaSubscription subscription = new OpcUaSubscription(client);
        subscription.create();
        OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id(name));
        item.setQueueSize(uint(10));
        item.setDataValueListener((source, value) -> heard.add(shown(value)));
        subscription.addMonitoredItem(item);
        subscription.synchronizeMonitoredItems();
        await().until(() -> !heard.isEmpty());
        return heard;
    }

    @Test
    void valuesHaveTheirNamesUnitsAndTrueStatus() throws Exception {
        start("");
        OpcUaClient client = connect(new AnonymousProvider());

        awaitValue(client, "5/Zone 1/temperature", 55.0);
        assertThat(client.getAddressSpace().browse(NodeIds.ObjectsFolder))
                .extracting(each -> each.getDisplayName().text())
                .contains("Fixed half", "R4000 at 9");
        await().until(() ->
                shown(read(client, "Hot/Zone 1", AttributeId.DisplayName)).equals(LocalizedText.english("Nozzle")));
        assertThat(((ExtensionObject) shown(read(client, "5/Zone 1/temperature/EngineeringUnits", AttributeId.Value)))
                        .decode(client.getStaticEncodingContext()))
                .extracting("unitId")
                .isEqualTo(4_408_652);
        awaitValue(client, "Hot/Zone 1/temperature/EngineeringUnits", StatusCodes.Bad_NodeIdUnknown);

        unit.setSensorBroken(1, true);
        awaitValue(client, "5/Zone 1/temperature", StatusCodes.Bad_SensorFailure);
        bus.setPlugged(false);
        awaitValue(client, "5/Zone 1/setpoint", StatusCodes.Bad_NoCommunication);
        awaitValue(client, "5/quality", "offline");
    }

    @Test
    void aSubscriberGetsEveryChangeAlsoAcrossAReloadAndLearnsOfARemoval() throws Exception {
        start("");
        OpcUaClient client = connect(new AnonymousProvider());
        awaitValue(client, "5/Zone 1/Alarms/flow", false);
        List<Object> alarms = subscribe(client, "5/Zone 1/Alarms/flow");
        List<Object> removed = subscribe(client, "Hot/Zone 2/on");

        plant = PLANT.replace("Fixed", "Moving").replaceAll(".*r4000.*", "  - {address: 6, model: sbc}");
        assertThat(service.reload().ok()).isTrue();
        for (boolean active : List.of(true, false, true, false)) {
            unit.setAlarmBits(1, active ? 0x20 : 0);
            await().pollInterval(Duration.ofMillis(1))
                    .until(() -> service.controllers()
                                    .get(0)
                                    .image()
                                    .zone(1)
                                    .alarms()
                                    .contains("flow")
                            == active);
        }

        await().untilAsserted(() -> assertThat(alarms).containsExactly(false, true, false, true, false));
        await().untilAsserted(() -> assertThat(removed).endsWith(StatusCodes.Bad_NodeIdUnknown));
        awaitValue(client, "5/name", "Moving half");
        awaitValue(client, "6/model", "sbc");
    }

    @Test
    void onlyUsersWriteWithinTheirRightsAndAccessLevelsSaySo() throws Exception {
        start("");
        OpcUaClient stranger = connect(new AnonymousProvider());
        OpcUaClient planner = connect(new UsernameProvider("planner", TOKEN));
        List<Change> changes = new CopyOnWriteArrayList<>();
        unit.observe(changes::add);
        String setpoint = "5/Zone 1/setpoint";

        assertThatThrownBy(() -> connect(new UsernameProvider("planner", TOKEN + "x")))
                .isInstanceOf(UaException.class);
        assertThat(List.of(
                        write(stranger, setpoint, 90.0),
                        write(planner, "5/Zone 1/on", false),
                        write(planner, "Hot/Zone 1/setpoint", 90.0),
                        write(planner, "5/Zone 1/temperature", 9.0)))
                .isSubsetOf(StatusCodes.Bad_UserAccessDenied, StatusCodes.Bad_NotWritable);
        assertThat(List.of(
                        write(planner, setpoint, 121.0),
                        write(planner, setpoint, Double.NaN),
                        write(planner, setpoint, new Double[] {90.0}),
                        write(planner, setpoint, new DataValue(new Variant(90.0), StatusCode.BAD))))
                .containsExactly(
                        StatusCodes.Bad_OutOfRange,
                        StatusCodes.Bad_OutOfRange,
                        StatusCodes.Bad_TypeMismatch,
                        StatusCodes.Bad_WriteNotSupported);
        assertThat(changes).isEmpty();
        assertThat(Stream.of(
                                read(planner, setpoint, AttributeId.UserAccessLevel),
                                read(planner, "5/Zone 1/on", AttributeId.AccessLevel),
                                read(planner, "5/Zone 1/on", AttributeId.UserAccessLevel),
                                read(stranger, setpoint, AttributeId.UserAccessLevel),
                                read(planner, "Hot/Zone 1/setpoint", AttributeId.AccessLevel))
                        .map(ServerTest::shown))
                .containsExactly(Tree.WRITE, Tree.WRITE, Tree.READ, Tree.READ, Tree.READ);

        List<ControllerEvent> events = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(
                service.camel(),
                routes -> routes.from(
                                "singledp:5?port=sim&model=ssc&replyTimeout=30s&commandTimeout=30s&watchdog=0&cycleTime=5ms&events=true")
                        .process(exchange -> events.add(exchange.getMessage().getBody(ControllerEvent.class))));
        await().until(() -> events.size() > 1);
        assertThat(write(planner, setpoint, 90.0)).isZero();
        await().until(() ->
                events.stream().anyMatch(event -> "setpoint".equals(event.field()) && "planner".equals(event.by())));
        assertThat(unit.parameter(1, 0x21)).isEqualTo(90);

        plant = PLANT.replace(TOKEN, TOKEN + "new");
        service.reload();
        assertThat(write(planner, setpoint, 91.0)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    }

    @Test
    void whereSecurityIsRequiredOnlyATrustedClientGetsInAndTheKeyOutlastsARestart() throws Exception {
        start("opcua.security=required");
        assertThat(endpoints())
                .extracting(EndpointDescription::getSecurityMode)
                .containsOnly(MessageSecurityMode.SignAndEncrypt);
        EndpointDescription secure = endpoints().get(0);
        EndpointDescription madeUp = new EndpointDescription(
                secure.getEndpointUrl(),
                secure.getServer(),
                secure.getServerCertificate(),
                MessageSecurityMode.None,
                SecurityPolicy.None.getUri(),
                secure.getUserIdentityTokens(),
                secure.getTransportProfileUri(),
                secure.getSecurityLevel());
        KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
        X509Certificate certificate = new SelfSignedCertificateBuilder(keys)
                .setCommonName("scada")
                .setApplicationUri("urn:scada")
                .build();
        Consumer<OpcUaClientConfigBuilder> scada = options -> options.setApplicationUri("urn:scada")
                .setKeyPair(keys)
                .setCertificate(certificate)
                .setCertificateChain(new X509Certificate[] {certificate})
                .setIdentityProvider(new UsernameProvider("planner", TOKEN));

        assertThatThrownBy(() -> connect(madeUp, options -> {})).isInstanceOf(UaException.class);
        assertThatThrownBy(() -> connect(secure, scada)).isInstanceOf(UaException.class);
        Matcher advice =
                Pattern.compile("mv '(.*)' '(.*)'").matcher(Certificates.explain(certificate, folder.resolve("opcua")));
        assertThat(advice.find()).isTrue();
        Files.move(Path.of(advice.group(1)), Path.of(advice.group(2), "scada.der"));
        await().until(() -> write(connect(secure, scada), "5/Zone 1/setpoint", 90.0) == 0);

        stop();
        clients.clear();
        start("opcua.security=required");
        assertThat(endpoints().get(0).getServerCertificate()).isEqualTo(secure.getServerCertificate());
        awaitValue(connect(secure, scada), "5/Zone 1/setpoint", 90.0);
        assertThat(new ServerSettings("", 0, Optional.empty(), null)
                        .allowsNoSecurity(InetAddress.getByAddress(new byte[4])))
                .isFalse();
    }
}
