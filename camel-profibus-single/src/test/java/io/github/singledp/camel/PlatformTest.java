// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedBus;
import java.lang.management.ManagementFactory;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.console.DevConsole;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.apache.camel.main.Main;
import org.apache.camel.support.PluginHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The component inside camel-main: properties, health, console and JMX. */
class PlatformTest {
    private final Main main = new Main();
    private final SimulatedBus bus = new SimulatedBus();
    private CamelContext camel;

    @BeforeEach
    void start() {
        main.bind("sim", bus);
        main.addInitialProperty("camel.component.singledp.port", "sim");
        main.addInitialProperty("camel.component.singledp.model", "sbc");
        main.addInitialProperty("camel.component.singledp.zones", "8");
        main.addInitialProperty("camel.component.singledp.cycle-time", "5ms");
        main.addInitialProperty("camel.component.singledp.reply-timeout", "30s");
        main.addInitialProperty("camel.component.singledp.name", "Mould 7");
        main.addInitialProperty("camel.health.enabled", "true");
        main.addInitialProperty("camel.health.exposureLevel", "full");
        main.configure().addRoutesBuilder(new RouteBuilder() {
            @Override
            public void configure() {
                from("singledp:7").to("mock:out");
            }
        });
        main.start();
        camel = main.getCamelContext();
        await().until(() -> SingleDpComponent.controllers(camel).get(0).online());
    }

    @AfterEach
    void stop() {
        main.stop();
    }

    private HealthCheck.Result readiness() {
        return HealthCheckHelper.invokeReadiness(camel).stream()
                .filter(result -> result.getCheck().getId().equals("singledp:sim:7"))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void componentPropertiesAreTheEndpointsDefaultsWhereTheyFitTheModel() {
        SingleDpConfiguration configuration =
                camel.getEndpoint("singledp:7", SingleDpEndpoint.class).getConfiguration();
        assertThat(configuration.getCycleTime()).hasMillis(5);
        assertThat(configuration.getZones()).isNull();
    }

    @Test
    void readinessFollowsTheControllerAndLivenessDoesNot() {
        assertThat(readiness().getState()).isEqualTo(HealthCheck.State.UP);
        assertThat(readiness().getDetails()).containsEntry("name", "Mould 7");
        bus.setPlugged(false);
        await().until(() -> readiness().getState() == HealthCheck.State.DOWN);
        assertThat(readiness().getMessage().orElseThrow()).contains("unplugged");
        assertThat(HealthCheckHelper.invokeLiveness(camel))
                .allMatch(result -> result.getState() == HealthCheck.State.UP);
    }

    @Test
    void theConsoleAndJmxShowTheController() throws Exception {
        DevConsole console = PluginHelper.getDevConsoleResolver(camel).resolveDevConsole("singledp");
        assertThat(console.call(DevConsole.MediaType.TEXT).toString())
                .contains("name: Mould 7", "address: 7", "online: true", "eepromWrites: 0");
        assertThat(console.call(DevConsole.MediaType.JSON).toString()).contains("model=sbc");
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = server.queryNames(
                        new ObjectName("org.apache.camel:context=" + camel.getManagementName()
                                + ",type=endpoints,name=\"singledp*\""),
                        null)
                .iterator()
                .next();
        assertThat(server.getAttribute(name, "Online")).isEqualTo(true);
        assertThat((Long) server.getAttribute(name, "Exchanges")).isPositive();
    }
}
