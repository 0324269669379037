// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Storage;
import java.io.IOException;
import java.time.Duration;
import org.apache.camel.CamelContext;

/** A forwarder to the broker, which connects again whenever its connection is lost. */
public abstract class Uplink extends Forwarder {
    private final Broker broker;
    private Duration delay = Duration.ZERO;
    private String hint = "";

    protected Uplink(CamelContext camel, String protocol, Broker broker, Storage storage) {
        super(camel, protocol + " " + broker, storage, Duration.ZERO);
        this.broker = broker;
    }

    /** Connects, and returns at a stop. */
    protected abstract void serve(Broker to) throws IOException, InterruptedException;

    /** What to advise if the connection ends before {@link #accepted}. */
    protected final void suspect(String cause) {
        hint = ". " + cause;
    }

    /** The broker has taken the first message, so the next loss needs no long pause. */
    protected final void accepted() {
        hint = "";
        delay = Duration.ZERO;
    }

    /** False, with a warning, for a command that must not run because it may have run before. */
    protected final boolean isNewCommand(Message message, boolean isDuplicate) {
        boolean isOld = message.isRetained() || isDuplicate;
        if (isOld) {
            log.warn("Ignored an old command on " + message.topic() + ", which the broker had retained or sent before");
        }
        return !isOld;
    }

    @Override
    protected final void forward() throws InterruptedException {
        do {
            try {
                hint = "";
                serve(broker);
            } catch (IOException | RuntimeException e) {
                fails(broker.explain(e) + hint + ". Images and results wait");
            }
            delay = broker.reconnectDelayAfter(delay);
        } while (pause(delay));
    }
}
