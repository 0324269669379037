// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.ProcessImage;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.ProducerTemplate;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(properties = {"camel.main.run-controller=false", "camel.component.singledp.reply-timeout=30s"})
class MouldApplicationTest {
    @Autowired
    private ProducerTemplate producer;

    @Autowired
    private ConsumerTemplate consumer;

    @Test
    void runsOnThePortAndLimitsOfApplicationProperties() {
        producer.sendBody("direct:setpoint", 120);
        assertThatThrownBy(() -> producer.sendBody("direct:setpoint", 141))
                .rootCause()
                .hasMessageContaining("maxSetpoint=140");
        assertThat(consumer.receiveBody("singledp:5", ProcessImage.class)
                        .zone(1)
                        .setpoint())
                .isEqualTo("120.0");
    }
}
