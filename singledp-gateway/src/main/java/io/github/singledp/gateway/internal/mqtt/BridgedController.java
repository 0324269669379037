// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Commands;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Outbox;
import org.jspecify.annotations.Nullable;

/** One controller on the bridge, while its route runs. */
final class BridgedController {
    final String stateTopic;
    final String commandTopic;
    final String resultTopic;
    /** Null if the controller is only watched. */
    final @Nullable Commands commands;

    volatile boolean makesWay;

    private final Outbox outbox;
    private @Nullable ProcessImage newest;
    private long newestId;
    private boolean isReplaced;

    BridgedController(Topics topics, int address, Outbox outbox, @Nullable Commands commands) {
        this.stateTopic = topics.state(address);
        this.commandTopic = topics.command(address);
        this.resultTopic = topics.result(address);
        this.outbox = outbox;
        this.commands = commands;
    }

    synchronized void publish(ProcessImage image, Kind kind) {
        if (!isReplaced) {
            newest = image;
            newestId = outbox.add(stateTopic, Json.of(image), kind);
        }
    }

    /** The next route for this controller has the topic from now on. */
    synchronized void replace() {
        isReplaced = true;
    }

    /** The outbox's id for the newest image, or 0 before the first. */
    synchronized long newestId() {
        return newestId;
    }

    /** Offers the newest image again, unless it still waits. The broker may have forgotten it in a restart. */
    synchronized void repeatState(Deliveries deliveries) {
        if (newest != null && deliveries.hasPassed(newestId)) {
            publish(newest, Kind.MEASUREMENT);
        }
    }

    /** Ends the retained state of a controller that leaves a bridge which stays online. */
    synchronized void publishStopped() {
        if (newest != null) {
            publish(Feed.stopped(newest), Kind.EVENT);
        }
    }
}
