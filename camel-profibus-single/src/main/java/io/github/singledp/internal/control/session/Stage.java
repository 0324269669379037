package io.github.singledp.internal.control.session;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One stretch of a controller's life, in one module at a time. A stage is used once, and dropped on any loss. */
public interface Stage {
    /** How a stage hands over. */
    interface Host {
        void enter(Stage next);

        /** Reports the controller offline, and starts over after a pause. */
        void block(String reason);

        /** Leaves the process image, does the work in the parameter module, and takes the controller over anew. */
        <T> CompletableFuture<T> detached(Function<ParameterChannel, CompletableFuture<T>> work);
    }

    IoLengths module();

    /** The turn begins: the moment to start commands and reads. */
    void prepare(CommandQueue commands);

    /** Null asks for the inputs alone. */
    @Nullable
    Bytes outputs();

    void inputs(Bytes inputs);

    default void inputsRefused() {}

    boolean isHurried();

    /** Whether what it knows is out of date, so that the controller must be taken over anew. */
    default boolean isSpent() {
        return false;
    }

    /** Outputs that leave nothing standing, or null if none need to be sent. */
    @Nullable
    Bytes farewell();
}
