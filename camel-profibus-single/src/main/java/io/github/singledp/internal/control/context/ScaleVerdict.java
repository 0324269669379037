// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.internal.control.channel.Resolution;
import org.jspecify.annotations.Nullable;

/** What is known of whether the image's temperatures have the decimal places of the parameters. */
public final class ScaleVerdict {
    /** Why no setpoint can be put into the image while the controller has this resolution. */
    public record Mismatch(String reason, Resolution resolution) {}

    private @Nullable Mismatch mismatch;
    private @Nullable Resolution accepted;
    private boolean inDoubt;

    public @Nullable Mismatch mismatch() {
        return mismatch;
    }

    public void setMismatch(@Nullable Mismatch found) {
        mismatch = found;
    }

    /** The resolution with which the scale was last checked. Null if it is to be checked anew. */
    public @Nullable Resolution accepted() {
        return accepted;
    }

    public void setAccepted(@Nullable Resolution resolution) {
        accepted = resolution;
    }

    /** Whether the last look at the image, before any outputs, did not bear out the channel's scale. */
    public boolean isInDoubt() {
        return inDoubt;
    }

    public void setInDoubt(boolean doubted) {
        inDoubt = doubted;
    }
}
