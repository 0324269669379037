// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples.boot;

import org.apache.camel.builder.RouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Logs one controller, and takes its setpoint on {@code direct:setpoint}. */
@SpringBootApplication
public class MouldApplication {
    public static void main(String[] args) {
        SpringApplication.run(MouldApplication.class, args);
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
