package io.github.singledp.springboot;

import io.github.singledp.camel.SingleDpComponent;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** Adds the component, unless the application declares one itself. */
@AutoConfiguration
@ConditionalOnMissingBean(SingleDpComponent.class)
@EnableConfigurationProperties(SingleDpProperties.class)
public class SingleDpAutoConfiguration {
    @Bean
    SingleDpComponent singledp(SingleDpProperties properties) {
        SingleDpComponent component = new SingleDpComponent();
        component.setConfiguration(properties);
        component.setBridgeErrorHandler(properties.isBridgeErrorHandler());
        component.setLazyStartProducer(properties.isLazyStartProducer());
        return component;
    }
}
