// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static io.github.singledp.service.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.TextFiles;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.Route;
import org.apache.camel.model.ModelCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(Patience.SECONDS)
class ReloadTest {
    private static final String UNIT = "{address: 5, model: ssc, name: Fixed half}";
    private static final String SPARE = "{address: 6, model: sbc}";

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);
    private final SimulatedController spare = bus.add(6, "sbc", 1);
    private String properties = "camel.beans.sim=" + Buses.beanFor(bus);
    private volatile String plant = "";
    private volatile String routes = "";
    private Service service;

    @TempDir
    private Path folder;

    private void describe(String more, String... controllers) {
        plant = "defaults: {port: sim, replyTimeout: 30s, watchdog: 0}\ncontrollers:\n"
                + Stream.of(controllers).map(entry -> "  - " + entry + "\n").collect(Collectors.joining())
                + (more.contains("plant: {") ? more : more + "\nplant: {}")
                        .replace("plant: {", more.contains("store:") ? "plant: {" : "plant: {store: '', ")
                        .replace("HOME", folder.toString());
    }

    private Service launch() throws StoppedException {
        return Service.start(
                faults -> Configuration.of(
                        List.of(new SourceFile("plant.yaml", plant), new SourceFile("routes.yaml", routes)),
                        new SourceFile("p.properties", properties),
                        faults),
                new PageSettings(null, null, List.of()),
                new StopRequest());
    }

    private void start(String more, String... controllers) throws StoppedException {
        describe(more, controllers);
        service = launch();
        await().until(() ->
                service.controllers().stream().filter(ControllerStatus::online).count() == controllers.length);
    }

    private Service.Reloaded reload(String more, String... controllers) {
        describe(more, controllers);
        return service.reload();
    }

    @AfterEach
    void stop() {
        service.close();
    }

    private List<String> routeIds() {
        return service.camel().getRoutes().stream().map(Route::getId).toList();
    }

    @Test
    void anAddedControllerStartsAndARemovedOneIsReleased() throws StoppedException {
        start("", UNIT);

        assertThat(reload("", UNIT, SPARE).lines()).contains("sbc 6 on sim is added");
        await().until(spare::isOwned);
        assertThat(reload("", UNIT).lines()).contains("sbc 6 on sim is removed");

        assertThat(spare.isOwned()).isFalse();
        assertThat(unit.processModuleExits()).isZero();
        assertThat(routeIds()).containsExactly("controller-5");
    }

    @Test
    void aControllerStaysInDataExchangeWhateverElseChanges() throws StoppedException {
        start("", UNIT);
        String renamed =
                "{address: 5, model: ssc, name: Moving half, zoneNames: [Core], maxSetpoint: 90, heartbeat: 1s}";

        assertThat(reload("to: [files]\nplant: {folder: 'HOME/a'}", UNIT).ok()).isTrue();
        assertThat(reload("to: [files]\nplant: {folder: 'HOME/a'}", renamed).ok())
                .isTrue();
        assertThat(reload("to: [files]\nplant: {folder: 'HOME/b'}", renamed).ok())
                .isTrue();
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(folder.resolve("b"))
                        .isDirectoryContaining(file -> TextFiles.read(file).matches("(?s)\\{.*\"name\":\"Core\".*")
                                && TextFiles.read(file).contains("Moving half")));
        assertThat(reload("", "{address: 5, model: ssc}").ok()).isTrue();

        assertThat(service.controllers().get(0).name()).isNull();
        assertThat(unit.processModuleExits()).isZero();
    }

    @Test
    void anAlarmThatOutlastsARenamingIsRecordedOnceAndWithItsDuration() throws Exception {
        String more = "to: [files]\nplant: {folder: 'HOME'}";
        start(more, UNIT);
        Callable<String> events = () -> {
            try (Stream<Path> files = Files.list(folder)) {
                return files.filter(file -> file.toString().endsWith(".events.jsonl"))
                        .sorted()
                        .map(TextFiles::read)
                        .collect(Collectors.joining());
            }
        };
        await().until(events, text -> text.contains("online"));
        unit.setAlarmBits(1, 0x20);
        await().until(events, text -> text.contains("flow"));

        reload(more, UNIT.replace("Fixed", "Moving"));
        unit.setAlarmBits(1, 0);

        assertThat(await().until(events, text -> text.contains("\"flow\",\"seconds\"")))
                .containsOnlyOnce("started")
                .doesNotContain("stopped", "found")
                .containsPattern("Moving half.,.event.:.alarm-ended");
    }

    @Test
    void aFileWithAFaultChangesNothing() throws StoppedException {
        start("", UNIT, SPARE);

        for (String more : List.of("plant: {keepDay: 9}", "camel: {main.nme: x}", "to: [,]")) {
            Service.Reloaded outcome = reload(more, UNIT.replace("Fixed", "Moving"));
            assertThat(outcome.ok()).isFalse();
            assertThat(outcome.lines().get(0)).startsWith("plant.yaml:4: ");
        }
        for (String cutShort : List.of("", "defaults: {port: sim}\ncontrollers:\n")) {
            plant = cutShort;
            assertThat(service.reload().ok()).isFalse();
        }

        assertThat(service.controllers()).extracting(ControllerStatus::name).containsExactly("Fixed half", null);
        assertThat(routeIds()).containsExactlyInAnyOrder("controller-5", "controller-6");
    }

    @Test
    void whatNeedsARestartIsNamedEachTimeAndStays() throws StoppedException {
        start("", UNIT);
        String changed = "{address: 5, model: ssc, name: Other, queueSize: 9}";
        String more = "plant: {store: 'HOME'}\nhttp: {port: 0}\ncamel: {main.shutdownTimeout: 3}";
        routes = "- from: {uri: 'direct:a', steps: [stop: {}]}";

        reload(more, changed);

        assertThat(reload(more, changed).lines())
                .filteredOn(line -> line.contains("needs a restart"))
                .extracting(line -> line.replaceAll(".*change to (.*) needs.*", "$1"))
                .containsExactlyInAnyOrder(
                        "camel.main.shutdownTimeout",
                        "http.port",
                        "plant.store",
                        "queueSize of ssc 5 on sim",
                        "routes.yaml");
        assertThat(((SingleDpEndpoint) service.camel().getRoutes().get(0).getEndpoint())
                        .getConfiguration()
                        .getQueueSize())
                .isEqualTo(256);
        assertThat(new Settings(service.camel()).get(Setting.STORE)).isEmpty();
        assertThat(service.controllers().get(0).name()).isEqualTo("Other");
        assertThat(unit.processModuleExits()).isZero();
    }

    @Test
    void newBusOptionsHaveTheControllerTakenOverAgain() throws StoppedException {
        start("", UNIT, SPARE);

        assertThat(reload("", UNIT, "{address: 6, model: sbc, module: parameter}")
                        .lines())
                .contains("sbc 6 on sim is released and taken over again, for its new module");

        await().until(() ->
                service.controllers().stream().filter(ControllerStatus::online).count() == 2);
        assertThat(spare.processModuleExits()).isOne();
        assertThat(unit.processModuleExits()).isZero();
    }

    @Test
    void aRouteFileBesideItRunsOnAndCannotBeContradicted() throws StoppedException {
        routes =
                "- route: {id: own, from: {uri: 'singledp:5?port=sim&model=ssc&replyTimeout=30s&watchdog=0', steps: [stop: {}]}}";
        start("", UNIT);

        assertThat(reload("", "{address: 5, model: sbc}").lines().get(0))
                .contains("plant.yaml:3: model=sbc", "routes.yaml");
        assertThat(reload("", SPARE).ok()).isTrue();

        assertThat(routeIds()).containsExactlyInAnyOrder("own", "controller-6");
        assertThat(unit.processModuleExits()).isZero();
    }

    @Test
    void inAClusterTheLeaderStaysTheLeaderAndTheStandbyOffTheBus() throws StoppedException {
        properties += """

                camel.beans.cluster=#class:org.apache.camel.component.file.cluster.FileLockClusterService
                camel.beans.cluster.root=%s
                camel.beans.cluster.acquireLockInterval=1
                camel.beans.standby=#class:org.apache.camel.impl.cluster.ClusteredRoutePolicyFactory('line1')
                """.formatted(folder);
        start("", UNIT);
        try (Service standby = launch()) {
            assertThat(reload("to: [files]\nplant: {folder: 'HOME/a'}", UNIT, SPARE)
                            .ok())
                    .isTrue();
            assertThat(standby.reload().ok()).isTrue();
            await().until(() -> service.controllers().stream()
                            .filter(ControllerStatus::online)
                            .count()
                    == 2);

            assertThat(standby.controllers()).isEmpty();
            assertThat(unit.processModuleExits()).isZero();
            service.close();
            await().until(() -> standby.controllers().size() == 2);
        }
    }

    @Test
    void besideARouteThatWaitsForItsBrokerNewRoutesStartToo() throws Exception {
        // It has a port, and does not listen.
        try (Socket noBroker = new Socket()) {
            noBroker.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            routes = "- from: {uri: 'paho:a?brokerUrl=tcp://127.0.0.1:" + noBroker.getLocalPort()
                    + "', steps: [stop: {}]}";
            start("", UNIT);

            assertThat(reload("", UNIT.replace("Fixed", "Moving"), SPARE).ok()).isTrue();

            await().until(spare::isOwned);
            assertThat(unit.processModuleExits()).isZero();
        }
    }

    @Test
    void reloadsLeaveNothingBehindInCamel() throws StoppedException {
        String more = "to: [files]\nplant: {folder: 'HOME'}";
        start(more, UNIT);
        Supplier<List<Integer>> sizes = () -> List.of(
                service.camel().getEndpoints().size(),
                service.camel().getCamelContextExtension().getServices().size(),
                service.camel().getManagementStrategy().getEventNotifiers().size(),
                ((ModelCamelContext) service.camel()).getRouteDefinitions().size(),
                service.camel().getRegistry().findByType(Object.class).size());
        reload(more, UNIT.replace("Fixed", "First"));
        List<Integer> before = sizes.get();

        for (int round = 0; round < 5; round++) {
            assertThat(reload(more, UNIT.replace("Fixed", "No. " + round)).ok()).isTrue();
        }

        assertThat(sizes.get()).isEqualTo(before);
    }
}
