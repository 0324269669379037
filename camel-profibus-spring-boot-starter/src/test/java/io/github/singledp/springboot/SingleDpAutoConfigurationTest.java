// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.springboot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.CommandResult;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.camel.SingleDpEndpoint;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

@Isolated("each application sets up Logback anew")
class SingleDpAutoConfigurationTest {
    @EnableAutoConfiguration
    static class WithTheStarter {}

    @EnableAutoConfiguration
    static class WithOwnBeans {
        @Bean
        @ConfigurationProperties("camel.component.singledp")
        SingleDpConfiguration defaults() {
            return new SingleDpConfiguration();
        }

        @Bean
        SingleDpComponent singledp(SingleDpConfiguration defaults) {
            SingleDpComponent component = new SingleDpComponent();
            component.setConfiguration(defaults);
            return component;
        }
    }

    @EnableAutoConfiguration(exclude = SingleDpAutoConfiguration.class)
    static class WithOwnBeansAndNoStarter extends WithOwnBeans {}

    private static ConfigurableApplicationContext run(Class<?> application, String... options) {
        return new SpringApplicationBuilder(application)
                .properties(Stream.concat(Stream.of("port=sim", "model=ssc", "reply-timeout=30s"), Stream.of(options))
                        .map(option -> "camel.component.singledp." + option)
                        .toArray(String[]::new))
                .run();
    }

    @ParameterizedTest
    @ValueSource(classes = {WithTheStarter.class, WithOwnBeans.class, WithOwnBeansAndNoStarter.class})
    void thePropertiesAreTheDefaults(Class<?> application) {
        try (ConfigurableApplicationContext spring = run(application, "max-setpoint=140", "eeprom-interval=5M")) {
            assertThat(spring.getBeansOfType(SingleDpComponent.class)).hasSize(1);
            assertThat(spring.getBeansOfType(SingleDpConfiguration.class)).hasSize(1);
            String uri = "singledp:5?parameter=setpoint1";
            assertThat(spring.getBean(CamelContext.class)
                            .getEndpoint(uri, SingleDpEndpoint.class)
                            .getConfiguration()
                            .getEepromInterval())
                    .hasMinutes(5);
            ProducerTemplate producer = spring.getBean(ProducerTemplate.class);
            assertThat(producer.requestBody(uri, 120, CommandResult.class).ok()).isTrue();
            assertThatThrownBy(() -> producer.sendBody(uri, 141)).hasStackTraceContaining("maxSetpoint=140");
        }
    }

    @Test
    void aBaudRateMayBeTypedWithK() {
        try (ConfigurableApplicationContext spring = run(WithTheStarter.class, "baudRate=187.5k")) {
            assertThat(spring.getBean(SingleDpConfiguration.class).getBaudRate())
                    .isEqualTo(187_500);
        }
    }

    @Test
    void camelsOwnOptionsAreBoundToo() {
        try (ConfigurableApplicationContext spring =
                run(WithTheStarter.class, "bridge-error-handler=true", "lazy-start-producer=true")) {
            assertThat(spring.getBean(CamelContext.class).getEndpoint("singledp:5", SingleDpEndpoint.class))
                    .matches(endpoint -> endpoint.isBridgeErrorHandler() && endpoint.isLazyStartProducer());
        }
    }

    @ParameterizedTest
    @CsvSource({"max-setpiont, 140", "watchdog, soon", "decimals, N"})
    void aBadPropertyFailsTheStartByName(String option, String value) {
        assertThatThrownBy(() -> run(WithTheStarter.class, option + "=" + value).close())
                .hasStackTraceContaining("camel.component.singledp." + option);
    }
}
