// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.CommandResult;
import java.io.IOException;
import java.util.List;

/** What the service needs of an endpoint's producer, beyond Camel's interface. None of it touches a port. */
public interface Claimant {
    Terms terms();

    /** Throws what a takeover would throw, such as for a bad GSD file. */
    void rehearse() throws IOException;

    /** The results of those commands that would be refused before they reach the controller. */
    List<CommandResult> refusals(Object body);

    /** Starts it, and returns true, only if that takes no controller over. */
    boolean startIfInUse();

    /** Gives this endpoint's labels to the running ones that have {@code before}, so that it can start beside them. */
    void relabel(Labels before);
}
