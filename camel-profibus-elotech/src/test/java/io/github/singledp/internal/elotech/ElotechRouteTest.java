// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.elotech;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElotechRouteTest extends CamelTestSupport {
    /** A pause of twice replyTimeout takes a station offline. */
    private static final String BUS = "port=sim&replyTimeout=30s";

    private static final String R4000 = "singledp:9?" + BUS + "&model=r4000&zones=3&throwExceptionOnFailure=false";

    private CommandResult send(Command command) {
        return template.requestBody(R4000, command, CommandResult.class);
    }

    @Test
    void onePortServesAMixedBus() {
        assertThat(send(Command.write("setpoint1", 180.5).inZone(3)).ok()).isTrue();
        assertThat(consumer.receiveBody("singledp:5?model=ssc&" + BUS, ProcessImage.class)
                        .zones())
                .hasSize(1);
        assertThat(consumer.receiveBody(R4000, ProcessImage.class).zones())
                .extracting(zone -> zone.setpoint().doubleValue())
                .containsExactly(210.0, 215.0, 180.5);
    }

    @Test
    void theZoneMayBeLeftOutForDeviceWideParametersAlone() {
        assertThat(send(Command.read("language")).ok()).isTrue();
        assertThat(send(Command.read("setpoint1")).message()).contains("add \"zone\", from 1 to 3");
        assertThat(send(Command.read("setpoint1").inZone(4)).reason()).isEqualTo(Reason.INVALID_COMMAND);
    }

    @ParameterizedTest
    @CsvSource({
        "'', needs zones",
        "&zones=17, from 1 to 16",
        "&zones=5&moduleZones=4, 'use one of [6, 8, 10, 12, 16]'",
        "&zones=2&decimals=0, always in tenths"
    })
    void badOptionsFailAtStart(String options, String message) {
        assertThatThrownBy(() -> context.getEndpoint("singledp:9?port=sim&model=r2400" + options)
                        .createProducer())
                .hasStackTraceContaining(message);
    }
}
