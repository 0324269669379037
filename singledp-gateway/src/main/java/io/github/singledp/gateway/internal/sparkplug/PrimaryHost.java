package io.github.singledp.gateway.internal.sparkplug;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.singledp.gateway.internal.block.Json;

/** What the primary host's STATE messages have said on one connection. */
final class PrimaryHost {
    private boolean online;
    private long onlineAt = Long.MIN_VALUE;

    /** Without a primary host, nobody is waited for. */
    PrimaryHost(boolean isAwaited) {
        this.online = !isAwaited;
    }

    /** Returns whether the host has begun a new session. One that is older than its last "online" is a late will. */
    synchronized boolean take(byte[] state) {
        JsonNode fields = Json.tree(state);
        long time = fields.path("timestamp").asLong();
        if (!fields.path("online").isBoolean() || time < onlineAt) {
            return false;
        }
        online = fields.path("online").asBoolean();
        boolean isNew = online && time > onlineAt;
        onlineAt = online ? time : onlineAt;
        return isNew;
    }

    synchronized boolean isOnline() {
        return online;
    }
}
