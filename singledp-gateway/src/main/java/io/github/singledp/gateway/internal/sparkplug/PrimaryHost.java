// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.singledp.gateway.internal.block.Json;
import java.util.concurrent.atomic.AtomicLong;

/** What the primary host's STATE messages have said on one connection. */
final class PrimaryHost {
    private final AtomicLong newest;
    private boolean isOnline;
    private boolean hasLeft;
    private int session;

    /** {@code newest} is the latest timestamp that this server has passed on, over all connections to it. */
    PrimaryHost(AtomicLong newest) {
        this.newest = newest;
    }

    /** For a node without a primary host. */
    static PrimaryHost alwaysOnline() {
        PrimaryHost host = new PrimaryHost(new AtomicLong());
        host.isOnline = true;
        return host;
    }

    /** False if it is ignored: it is not in the form of Sparkplug 3.0, or it is older than one that was seen. */
    synchronized boolean take(byte[] state) {
        JsonNode fields = Json.tree(state);
        long time = fields.path("timestamp").asLong();
        if (!fields.path("online").isBoolean() || time < newest.get()) {
            return false;
        }
        boolean saysOnline = fields.path("online").asBoolean();
        if (saysOnline && time > newest.get()) {
            session++;
        }
        hasLeft |= isOnline && !saysOnline;
        isOnline = saysOnline;
        newest.set(time);
        return true;
    }

    /** Once the host has left, the node has to die and connect anew, however soon the host is back. */
    synchronized boolean hasLeft() {
        return hasLeft;
    }

    synchronized boolean isOnline() {
        return isOnline && !hasLeft;
    }

    /** Changes whenever the host begins anew, and so needs a birth. */
    synchronized int session() {
        return session;
    }
}
