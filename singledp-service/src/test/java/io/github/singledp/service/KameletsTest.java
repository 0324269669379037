// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static io.github.singledp.service.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.CommandException;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.FaultyFiles;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(Patience.SECONDS)
class KameletsTest {
    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);

    private Configuration files(String routes, Faults faults) {
        return Configuration.of(
                List.of(new SourceFile("routes.yaml", routes)),
                new SourceFile("p.properties", """
                        camel.component.singledp.port=sim
                        camel.component.singledp.replyTimeout=30s
                        camel.component.singledp.watchdog=0
                        camel.beans.sim=""" + Buses.beanFor(bus)),
                faults);
    }

    private Service start(String routes) throws StoppedException {
        return Service.start(
                faults -> files(routes, faults), new PageSettings(null, null, List.of()), new StopRequest());
    }

    private static void awaitJson(Service service, String mock, String... parts) {
        MockEndpoint received = service.camel().getEndpoint(mock, MockEndpoint.class);
        await().untilAsserted(() -> assertThat(received.getReceivedExchanges())
                .map(Exchange::getMessage)
                .anySatisfy(message -> {
                    assertThat((String) message.getBody()).contains(parts);
                    assertThat(message.getHeader(Exchange.CONTENT_TYPE)).isEqualTo("application/json");
                }));
    }

    @Test
    void theThreeShareAControllerAndHoldToTheirOptions() throws Exception {
        try (Service service = start("""
                - from: {uri: "kamelet:singledp-source?address=5&model=ssc&name=Mould 7", steps: [to: "mock:images"]}
                - from: {uri: "kamelet:singledp-events-source?address=5&model=ssc", steps: [to: "mock:events"]}
                - from:
                    uri: direct:in
                    steps: [to: "kamelet:singledp-sink?address=5&model=ssc&allow=setpoint1&maxSetpoint=140", to: "mock:results"]
                """);
                ProducerTemplate sender = service.camel().createProducerTemplate()) {
            awaitJson(service, "mock:images", "\"name\":\"Mould 7\"", "\"quality\":\"good\"");
            sender.sendBody("direct:in", "{\"write\": \"setpoint1\", \"value\": 95}");
            awaitJson(service, "mock:results", "\"ok\":true");
            awaitJson(service, "mock:events", "\"event\":\"changed\"", "\"to\":95");
            for (String refused :
                    List.of("{\"write\": \"setpoint1\", \"value\": 141}", "{\"write\": \"on\", \"value\": false}")) {
                assertThatThrownBy(() -> sender.sendBody("direct:in", refused))
                        .hasCauseInstanceOf(CommandException.class);
            }
        }
        assertThat(unit.isOwned()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            direct:in                                                     | kamelet:singledp-sink?address=6&model=ssc&readonly=true | did you mean 'readOnly'?
            kamelet:singledp-source?address=6&model=ssc&name=A & B        | mock:out                                                | has no parameter
            kamelet:singledp-source?address=6&model=ssc&parameters=nosuch | mock:out                                                | has no parameter 'nosuch'
            kamelet:singledp-source?address=6&model=ssc&baudRate=187500   | mock:out                                                | contradicts
            kamelet:singledp-source?model=ssc                             | mock:out                                                | address
            """)
    void aFaultHasItsLineAndNothingStarts(String from, String to, String fault) {
        String routes = """
                - from: {uri: "singledp:5?model=ssc&baudRate=93750", steps: [stop: {}]}
                - from: {uri: "%s", steps: [to: "%s"]}
                """.formatted(from, to);
        Faults faults = new Faults();
        Validation.check(files(routes, faults), faults);
        assertThat(faults.lines())
                .singleElement()
                .asString()
                .startsWith("routes.yaml:2: ")
                .contains(fault);
        assertThatThrownBy(() -> start(routes)).isInstanceOf(FaultyFiles.class);
        assertThat(unit.isOwned()).isFalse();
    }
}
