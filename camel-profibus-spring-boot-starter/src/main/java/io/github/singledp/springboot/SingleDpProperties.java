// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.springboot;

import io.github.singledp.camel.SingleDpConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The endpoints' defaults, and the options that every Camel component has. An unknown property fails the start, since
 * a misspelt limit would otherwise be no limit.
 */
@ConfigurationProperties(prefix = "camel.component.singledp", ignoreUnknownFields = false)
class SingleDpProperties extends SingleDpConfiguration {
    private boolean bridgeErrorHandler;
    private boolean lazyStartProducer;

    public boolean isBridgeErrorHandler() {
        return bridgeErrorHandler;
    }

    public void setBridgeErrorHandler(boolean bridgeErrorHandler) {
        this.bridgeErrorHandler = bridgeErrorHandler;
    }

    public boolean isLazyStartProducer() {
        return lazyStartProducer;
    }

    public void setLazyStartProducer(boolean lazyStartProducer) {
        this.lazyStartProducer = lazyStartProducer;
    }
}
