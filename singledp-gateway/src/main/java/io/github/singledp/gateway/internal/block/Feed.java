package io.github.singledp.gateway.internal.block;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.time.Instant;

/** The way of one controller's images to a destination, from its route's start to its stop. */
public interface Feed {
    void accept(ProcessImage image, Kind kind);

    void close();

    /** What follows the last image of a route that is stopped while the gateway goes on. */
    static ProcessImage stopped(ProcessImage last) {
        return ProcessImage.offline(last.address(), last.model(), Instant.now(), "its route on the gateway is stopped")
                .withName(last.name());
    }
}
