// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;

class EventsTest extends SimulatorTestSupport {
    @Test
    void aRouteGetsEachEventOnceWhateverItsIntervalAndKnowsWhoDidIt() throws Exception {
        BlockingQueue<String> events = new LinkedBlockingQueue<>();
        RouteBuilder.addRoutes(context, routes -> {
            routes.from(SSC + "&events=true&interval=1h&deadband=1000")
                    .routeId("events")
                    .process(exchange -> events.add(exchange.getMessage()
                            .getBody(String.class)
                            .replaceFirst(".*\"model\":\"ssc\",", "")
                            .replace("\"", "")));
            routes.from("direct:in").routeId("planner").to(SSC + "&throwExceptionOnFailure=false");
        });
        assertThat(List.of(events.take(), events.take())).containsExactly("event:started}", "event:online}");

        template.requestBody("direct:in", Command.write("setpoint1", 90).persisted());
        assertThat(events.take()).matches("event:changed,zone:1,field:setpoint,from:80(.0)?,to:90(.0)?,by:planner}");
        template.requestBodyAndHeader(
                "direct:in", Command.write("secondSetpoint", true), SingleDpConstants.SENDER, "Ann\nB");
        assertThat(events.take()).isEqualTo("event:changed,zone:1,field:secondSetpoint,from:false,to:true,by:Ann?B}");
        template.requestBody("direct:in", Command.read("nothing"));
        template.requestBody("direct:in", Command.write("nothing", 1));
        assertThat(events.take()).startsWith("event:command-failed,reason:unknown-parameter,field:nothing,by:planner");

        context.getRouteController().stopRoute("events");
        assertThat(events).containsExactly("event:stopped}");
    }
}
