package io.github.singledp.gateway.internal.block;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;

/** The way of one controller's images to a destination, from its route's start to its stop. */
public interface Feed {
    void accept(ProcessImage image, Kind kind);

    void close();
}
