// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;

class PollingTest extends SimulatorTestSupport {
    @Test
    void everyPollGivesTheCurrentImageAlsoWhileValuesAreSteady() {
        // It waits out one replyTimeout at the end.
        String uri = SSC + "&parameters=xpHeating&name=Mould 7&replyTimeout=5s&retries=0";
        assertThat(consumer.receiveBody(uri, ProcessImage.class).name()).isEqualTo("Mould 7");
        await().untilAsserted(() -> assertThat(
                        consumer.receiveBody(uri, ProcessImage.class).zone(1).parameters())
                .containsKey("xpHeating"));
        for (int poll = 0; poll < 3; poll++) {
            Exchange exchange = consumer.receiveNoWait(uri);
            assertThat(exchange.getMessage().getHeader(SingleDpConstants.QUALITY))
                    .isEqualTo("good");
        }
        ssc.setConnected(false);
        await().until(() -> !status().online());
        assertThat(consumer.receiveBodyNoWait(uri, ProcessImage.class).quality())
                .isEqualTo(Quality.OFFLINE);
    }

    @Test
    void pollEnrichSkipsWhatWentBeforeAndReleasesWithItsRoute() throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            routes.from("direct:poll").pollEnrich(SSC);
            routes.from("direct:write").to(SSC);
        });
        template.sendBody("direct:poll", null);
        for (int setpoint = 61; setpoint <= 63; setpoint++) {
            template.sendBody("direct:write", Command.write("setpoint1", setpoint));
        }
        await().until(() -> status().image().zone(1).setpoint().intValue() == 63);
        assertThat(template.requestBody("direct:poll", null, ProcessImage.class)
                        .zone(1)
                        .setpoint())
                .isEqualTo("63.0");
        context.getRouteController().stopAllRoutes();
        assertThat(bus.isOpen()).isFalse();
    }
}
