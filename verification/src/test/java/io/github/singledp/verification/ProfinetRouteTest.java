// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Routes on {@code port=profinet://}, with a simulated network in place of the interface. */
class ProfinetRouteTest {
    private static final int SETPOINT = 0x21;

    @TempDir
    private Path folder;

    private final CamelContext camel = new DefaultCamelContext();
    private final Ticker ticker = new StallFreeTicker();
    private final SimulatedNetwork network = new SimulatedNetwork(ticker);
    private final List<ProcessImage> images = new CopyOnWriteArrayList<>();
    private final List<Change> changes = new CopyOnWriteArrayList<>();
    private GatewayBackend backend;
    private SimulatedGateway gateway;

    @BeforeEach
    void bindNetwork() {
        camel.getRegistry().bind("sim0", network);
        camel.getRegistry().bind("time", ticker);
    }

    @AfterEach
    void stop() {
        camel.stop();
    }

    private String plug(String model, int zones) throws IOException {
        backend = new GatewayBackend(model, zones, Duration.ofMillis(10));
        backend.device.holdTemperature(zones, 55.5);
        backend.device.observe(changes::add);
        gateway = network.add("gw", SimulatedNetwork.address(2), backend);
        Path file = Files.writeString(folder.resolve("gateway.xml"), GatewayBackend.gsdml(model, zones));
        return "singledp:1?port=profinet://sim0/gw&model=" + model + "&zones=" + zones + "&gsdml=" + file;
    }

    private void watch(String uri) throws Exception {
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from(uri)
                        .process(exchange -> images.add(exchange.getMessage().getBody(ProcessImage.class))));
        camel.start();
    }

    private ProcessImage image(Quality quality) {
        return await().until(
                        () -> images.isEmpty() ? null : images.get(images.size() - 1),
                        image -> image != null && image.quality() == quality);
    }

    private CommandResult send(String uri, String command) {
        return camel.createProducerTemplate()
                .requestBody(uri + "&throwExceptionOnFailure=false", command, CommandResult.class);
    }

    @ParameterizedTest
    @CsvSource({"sbc-t, 1", "r4000, 2"})
    void theDefaultModuleMonitorsAndWritesAndChangesNothingElse(String model, int zones) throws Exception {
        String uri = plug(model, zones);
        watch(uri);
        assertThat(image(Quality.GOOD).zones().get(zones - 1).temperature()).isEqualByComparingTo("55.5");
        assertThat(changes).isEmpty();
        assertThat(send(uri, "{\"write\":\"setpoint1\",\"value\":91.5,\"zone\":1}")
                        .ok())
                .isTrue();
        ControllerStatus status = SingleDpComponent.controllers(camel).get(0);
        assertThat(status.cycleTime()).hasMillis(32);
        assertThat(status.exchanges()).isPositive();
        camel.stop();
        assertThat(backend.device.parameter(1, SETPOINT)).isEqualTo(91.5);
        assertThat(changes).hasSize(1);
        assertThat(gateway.connections).containsOnly(new IoLengths(8, 8));
        assertThat(gateway.ends).endsWith(SimulatedGateway.RELEASED);
        assertThat(gateway.complaints).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            module=combined                                    | State initialSetpoint and initialOn and decimals,
            module=combined&initialSetpoint=80&initialOn=true  | State decimals,
            module=process&initialSetpoint=80&decimals=1       | State initialOn,
            """)
    void aProcessModuleSendsNothingUntilItsOutputsAreStated(String options, String reason) throws Exception {
        String uri = plug("sbc-t", 1) + "&" + options;
        watch(uri);
        assertThat(image(Quality.OFFLINE).reason()).contains(reason);
        assertThat(send(uri, "{\"write\":\"on\",\"value\":true}").reason()).isEqualTo(Reason.OFFLINE);
        camel.stop();
        assertThat(network.sent()).isZero();
    }

    @Test
    void aProcessModuleStartsAsStatedAndStaysOffAfterALoss() throws Exception {
        watch(plug("sbc-t", 1) + "&module=combined&initialSetpoint=80&initialOn=true&decimals=1");
        assertThat(image(Quality.GOOD).zones().get(0).on()).isTrue();
        await().until(() -> backend.device.parameter(1, SETPOINT) == 80);
        images.clear();
        synchronized (network) {
            gateway.abort(SimulatedGateway.HOLD_TIME);
        }
        await().until(() -> images.stream().anyMatch(image -> image.quality() == Quality.OFFLINE));
        assertThat(image(Quality.GOOD).zones().get(0).on()).isFalse();
        assertThat(backend.device.is(1, Mode.ON)).isFalse();
    }

    @Test
    void aGatewayHasOneControllerAndAnAddressOfItsOwn() throws Exception {
        String uri = plug("sbc-t", 1) + "&ip=192.0.2.2";
        watch(uri);
        assertThatThrownBy(() -> watch(uri.replace("sim0/gw", "sim0/other")))
                .hasStackTraceContaining("is meant for another gateway too");
        assertThatThrownBy(() -> watch(uri.replace("singledp:1", "singledp:2") + "&slot=1"))
                .hasStackTraceContaining("a gateway serves only one");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            &gsdml=.* | ''             | needs the option gsdml
            \\.xml    | .missing       | there is no GSDML file
            $         | &slot=2        | slot=2 does not take the module
            $         | &ip=plc        | ip=plc must be four numbers
            $         | &watchdog=5s   | use 96ms to 1920ms
            """)
    void aBadOptionFailsAtStart(String part, String replacement, String message) throws IOException {
        String uri = plug("sbc-t", 1).replaceFirst(part, replacement);
        assertThatThrownBy(() -> watch(uri)).hasStackTraceContaining(message);
        assertThat(network.sent()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"io.github.singledp.profinet.", "com.sun.jna."})
    void withoutTheJarsASerialPortWorksAndAProfinetPortNamesTheDependency(String hidden) throws Exception {
        ClassLoader all = getClass().getClassLoader();
        ClassLoader without = new ClassLoader(all) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith(hidden)) {
                    throw new ClassNotFoundException(name);
                }
                if (!name.startsWith("io.github.singledp.")) {
                    return super.loadClass(name, resolve);
                }
                synchronized (getClassLoadingLock(name)) {
                    Class<?> loaded = findLoadedClass(name);
                    return loaded != null ? loaded : define(name);
                }
            }

            private Class<?> define(String name) throws ClassNotFoundException {
                try (InputStream in = all.getResourceAsStream(name.replace('.', '/') + ".class")) {
                    if (in == null) {
                        throw new ClassNotFoundException(name);
                    }
                    byte[] code = in.readAllBytes();
                    return defineClass(name, code, 0, code.length);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
        Thread.currentThread().setContextClassLoader(without);
        try (CamelContext lean = new DefaultCamelContext()) {
            lean.setApplicationContextClassLoader(without);
            lean.start();
            assertThat(lean.getComponent("singledp").getClass().getClassLoader())
                    .isSameAs(without);
            assertThat(lean.createProducerTemplate()
                            .requestBody(
                                    "singledp:5?port=sim&model=ssc&module=parameter",
                                    "{\"read\":\"setpoint1\"}",
                                    String.class))
                    .contains("\"ok\":true");
            assertThatThrownBy(() -> RouteBuilder.addRoutes(
                            lean,
                            routes -> routes.from("singledp:1?port=profinet://none0/gw&model=sbc-t")
                                    .log("never")))
                    .hasStackTraceContaining("add the dependency io.github.singledp:profinet-io");
        } finally {
            Thread.currentThread().setContextClassLoader(all);
        }
    }
}
