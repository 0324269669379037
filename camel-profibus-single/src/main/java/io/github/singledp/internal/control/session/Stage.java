package io.github.singledp.internal.control.session;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.outputs.Baseline;
import org.jspecify.annotations.Nullable;

/** One stretch of a controller's life. A stage is used once, and dropped on any loss. */
public interface Stage {
    /** How a stage hands over. */
    interface Host {
        void enter(Stage next);

        /** Goes to the parameter module and learns the controller's state from the start. */
        void takeOverAnew();

        /** Reports the controller offline, and takes it over anew after a pause. */
        void block(String reason);
    }

    IoLengths module();

    /** The turn begins: the moment to start commands and reads. */
    void prepare(CommandQueue commands);

    /** Null asks for the inputs alone. */
    @Nullable
    Bytes outputs();

    void inputs(Bytes inputs);

    default void inputsRefused() {}

    /** Whether it has work that should not wait for the next bus cycle. */
    boolean runsBetweenCycles();

    /** What is at stake if the station leaves data exchange now. Null in the parameter module. */
    @Nullable
    Baseline baseline();

    /** The last endpoint has stopped. Called before each turn; returns whether there is work to finish first. */
    boolean windsDown();

    /** Outputs that leave no request standing, or null if none need to be sent. */
    @Nullable
    Bytes lastOutputs();
}
