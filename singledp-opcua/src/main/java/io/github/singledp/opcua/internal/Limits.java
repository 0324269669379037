// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** They keep the server within the service's memory. The manual states them. */
final class Limits implements OpcUaServerConfigLimits {
    static final int CONNECTIONS = 50;
    static final int QUEUE = 100;
    static final EncodingLimits MESSAGES = new EncodingLimits(65_535, 32, 2 << 20, 32);

    /** A client that vanishes is noticed only then. */
    @Override
    public Double getMaxSessionTimeout() {
        return 60_000.0;
    }

    @Override
    public Double getMaxSubscriptionLifetime() {
        return 600_000.0;
    }

    @Override
    public Double getMaxPublishingInterval() {
        return 60_000.0;
    }

    @Override
    public UInteger getMaxSessions() {
        return uint(20);
    }

    @Override
    public UInteger getMaxSubscriptionsPerSession() {
        return uint(20);
    }

    @Override
    public UInteger getMaxSubscriptions() {
        return uint(400);
    }

    @Override
    public UInteger getMaxMonitoredItems() {
        return uint(50_000);
    }

    @Override
    public UInteger getMaxMonitoredItemsPerSession() {
        return uint(50_000);
    }

    @Override
    public UInteger getMaxNodesPerWrite() {
        return uint(100);
    }
}
