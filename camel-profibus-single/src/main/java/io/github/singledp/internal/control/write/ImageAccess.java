package io.github.singledp.internal.control.write;

import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What commands need of a running process image. */
public interface ImageAccess {
    ZoneControl zone(int number);

    /** The decimal places of its temperatures. */
    int decimals();

    /** Null if the module has none. */
    @Nullable
    ParameterChannel channel();

    /** Whether no outputs are being sent, since any would disturb what goes on. */
    boolean isWatching();

    /** Sends outputs from now on, even if that disturbs. */
    void stopWatching();

    /** The mark from which a one-shot bit has been low. An earlier master may have left it high. */
    ReplyClock.Mark lowSince(ZoneControl zone, Switch which);

    /** Follows a reading of setpoint 1. */
    void adopt(ZoneControl zone, BigDecimal reading);

    /** Runs work that may change the image's scale. No setpoint is sent until the scale has been read anew. */
    <T> CompletableFuture<T> rescaling(Supplier<CompletableFuture<T>> work);
}
