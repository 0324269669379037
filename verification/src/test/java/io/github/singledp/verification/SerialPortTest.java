// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.ProcessImage;
import io.github.singledp.simulator.SimulatedController;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

/** The whole way from a route through jSerialComm to a pseudo-terminal. */
class SerialPortTest {
    @Test
    void aMixedBusWorksAndThePortIsFreeAfterEachStop() throws Exception {
        try (PtyBus pty = new PtyBus(187_500)) {
            SimulatedController ssc = pty.bus.add(5, "ssc", 1);
            pty.bus.add(9, "r2500", 4).holdTemperature(4, -12.5);
            for (int setpoint : List.of(91, 92)) {
                CamelContext camel = new DefaultCamelContext();
                try (camel) {
                    camel.start();
                    String options = pty.options() + "&replyTimeout=30s";
                    camel.createProducerTemplate()
                            .sendBody("singledp:5?model=ssc&" + options, Command.write("setpoint1", setpoint));
                    ProcessImage image = camel.createConsumerTemplate()
                            .receiveBody("singledp:9?model=r2500&zones=4&" + options, ProcessImage.class);
                    assertThat(image.zone(4).temperature()).isEqualTo("-12.5");
                    assertThat(ssc.parameter(1, 0x21)).isEqualTo(setpoint);
                    assertThat(Threads.of(camel)).isNotEmpty();
                }
                assertThat(ssc.isOwned()).isFalse();
                await().until(() -> Threads.of(camel).isEmpty());
            }
            assertThat(pty.hurriedRequests()).isZero();
        }
    }
}
