// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.outputs.Observation;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One stretch of a controller's life. A stage is used once, and dropped on any loss. */
public interface Stage {

    /** How a stage hands over. The cause is for the log. */
    interface Host {

        void enter(Stage next, String cause);

        /** Goes to the parameter module, does the errand there if there is one, and learns the state from the start. */
        void takeOverAnew(@Nullable Errand errand, String cause);

        /** Reports the controller offline, and takes it over anew after a pause. Switching off may still work. */
        void block(String reason);
    }

    /** Work for the parameter module. Its future completes normally. */
    interface Errand extends Function<ParameterChannel, CompletableFuture<?>> {}

    IoLengths module();

    /** The turn begins: the moment to start commands and reads. */
    default void prepare(CommandQueue commands) {}

    /** Null asks for the inputs alone. */
    @Nullable
    Bytes outputs();

    void inputs(Bytes inputs);

    default void inputsRefused() {}

    /** Whether it has work that should not wait for the next bus cycle. */
    boolean runsBetweenCycles();

    /** The state to compare with if the stage ends now. Null if nothing is at stake. */
    default @Nullable Observation atStake() {
        return null;
    }

    /** Whether our own doing may have changed the controller, and that is yet to be put back. */
    default boolean owesPutBack() {
        return false;
    }

    /** The last endpoint has stopped. Called before each turn; returns whether there is work to finish first. */
    default boolean windsDown() {
        return false;
    }

    /** Outputs that leave no request standing, or null if none need to be sent. */
    default @Nullable Bytes lastOutputs() {
        return null;
    }
}
