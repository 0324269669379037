// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.takeover;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Stage;
import org.jspecify.annotations.Nullable;

/** A held station that could only be served by ending its module, which nobody has allowed. It gets no outputs. */
public record LeftAlone(Context context, IoLengths module, String obstacle) implements Stage {

    @Override
    public void prepare(CommandQueue commands) {
        context.offline(obstacle + "; " + ControllerSettings.HELD_ADVICE);
    }

    @Override
    public @Nullable Bytes outputs() {
        return null;
    }

    @Override
    public void inputs(Bytes inputs) {}

    @Override
    public boolean runsBetweenCycles() {
        return false;
    }
}
