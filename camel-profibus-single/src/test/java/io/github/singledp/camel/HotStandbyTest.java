// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.ControllerStatus;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.testing.Patience;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.cluster.ClusteredRoutePolicyFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two gateways on one bus, set up as in the how-to. */
class HotStandbyTest {
    private static final String SSC = "singledp:5?port=sim&model=ssc&onStop=hold";

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController ssc = bus.add(5, "ssc", 1);
    private final Gateway leader = new Gateway();
    private final Gateway standby = new Gateway();

    @TempDir
    private Path sharedFolder;

    private final class Gateway {
        final CamelContext camel = Patience.tolerateStalls(new DefaultCamelContext());
        final Adapter adapter = new Adapter(bus);

        void start() throws Exception {
            FileLockClusterService cluster = new FileLockClusterService();
            cluster.setRoot(sharedFolder.toString());
            cluster.setAcquireLockInterval(1);
            // So that a stalled host does not cost the leader its lock.
            cluster.setHeartbeatTimeoutMultiplier(120);
            camel.addService(cluster);
            camel.addRoutePolicyFactory(ClusteredRoutePolicyFactory.forNamespace("line1"));
            camel.getRegistry().bind("sim", adapter);
            RouteBuilder.addRoutes(camel, routes -> {
                routes.from("direct:commands").to(SSC);
                routes.from(SSC).to("mock:images");
            });
            camel.start();
        }

        ControllerStatus awaitOnline() {
            return await().until(
                            () -> SingleDpComponent.controllers(camel),
                            all -> all.stream().anyMatch(ControllerStatus::online))
                    .get(0);
        }

        void send(Command command) {
            camel.createProducerTemplate().sendBody("direct:commands", command);
        }
    }

    @AfterEach
    void stop() {
        standby.camel.stop();
        leader.camel.stop();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theStandbySendsNothingAndCarriesOnWithoutABump(boolean leaderDies) throws Exception {
        ssc.setHabits(Set.of(Habit.APPLIES_CLEARED_OUTPUTS));
        leader.start();
        leader.awaitOnline();
        standby.start();
        leader.send(Command.write("setpoint1", 95));
        assertThat(standby.adapter.openings).hasValue(0);

        List<Change> changes = new CopyOnWriteArrayList<>();
        ssc.observe(changes::add);
        if (leaderDies) {
            leader.adapter.interference = () -> {
                throw new IOException("dead");
            };
        }
        leader.camel.stop();
        assertThat(standby.awaitOnline().image().zone(1).setpoint()).isEqualTo("95.0");
        assertThat(changes).isEmpty();
        assertThat(ssc.processModuleExits() + ssc.watchdogTrips()).isZero();
        assertThat(ssc.is(1, Mode.ON)).isTrue();

        standby.send(Command.write("setpoint1", 70));
        assertThat(ssc.parameter(1, 0x21)).isEqualTo(70);
    }
}
