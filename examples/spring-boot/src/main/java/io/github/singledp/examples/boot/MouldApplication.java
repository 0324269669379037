package io.github.singledp.examples.boot;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import org.apache.camel.builder.RouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** Logs one controller, and takes its setpoint on {@code direct:setpoint}. */
@SpringBootApplication
public class MouldApplication {
    public static void main(String[] args) {
        SpringApplication.run(MouldApplication.class, args);
    }

    /** Camel binds these properties only for components that have a starter, so Spring binds them here. */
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

    @Bean
    RouteBuilder routes() {
        return new RouteBuilder() {
            @Override
            public void configure() {
                from("singledp:5").log("${body}");
                from("direct:setpoint").to("singledp:5?parameter=setpoint1");
            }
        };
    }
}
