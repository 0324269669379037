package io.github.singledp.internal.sharing;

import java.io.IOException;

/** What an endpoint's producer tells and does without being started. None of it touches a port. */
public interface Claimant {
    Terms terms();

    /** Throws what a takeover would throw, such as for a bad GSD file. */
    void rehearse() throws IOException;

    /** Gives this endpoint's labels to the running ones that have {@code before}, so that it can start beside them. */
    void relabel(Labels before);
}
