// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.springboot;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.dp.BaudRate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.ConversionFailedException;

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

    /** Spring by itself takes only digits for a baud rate, and not 187.5k. */
    @Bean
    static ConfigurationPropertiesBindHandlerAdvisor singledpBaudRates() {
        ConfigurationPropertyName baudRate = ConfigurationPropertyName.of("camel.component.singledp.baud-rate");
        return parent -> new AbstractBindHandler(parent) {
            @Override
            public @Nullable Object onFailure(
                    ConfigurationPropertyName name, Bindable<?> target, BindContext context, Exception error)
                    throws Exception {
                return name.equals(baudRate) && error instanceof ConversionFailedException failed
                        ? onSuccess(name, target, context, BaudRate.bitsPerSecondIn(String.valueOf(failed.getValue())))
                        : super.onFailure(name, target, context, error);
            }
        };
    }
}
