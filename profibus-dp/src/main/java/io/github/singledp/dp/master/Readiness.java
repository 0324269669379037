// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The wait for a configured station to have valid inputs. Some firmware reports Stat_Diag until it has had outputs, so
 * after a while the station is offered some.
 */
final class Readiness {
    private static final long USUAL_PATIENCE = Duration.ofSeconds(1).toNanos();
    private static final long QUIET_PATIENCE = Duration.ofMillis(2500).toNanos();
    private static final long LONGEST_WAIT = Duration.ofSeconds(10).toNanos();
    private static final long NEVER = -1;

    private long since;
    private long offeredAt = NEVER;
    private boolean hadOutputs;
    private boolean needsOutputs;
    /** It has been seen in data exchange since its set-up, or was found there. */
    private boolean exchanging;
    /** It was resumed, and does not tell whether it has had outputs. */
    private boolean mayLackOutputs;

    private @Nullable IoLengths module;

    /** The module that last stayed without valid inputs for the longest wait, and had no outputs. */
    private @Nullable IoLengths awaitedInVain;

    void configured(IoLengths configured, long now) {
        begin(now);
        module = configured;
        hadOutputs = false;
    }

    /** {@code outputs} are what Rd_Outp gave, if anything. */
    void resumed(@Nullable Bytes outputs, long now) {
        begin(now);
        exchanging = true;
        mayLackOutputs = outputs == null;
        if (outputs != null) {
            hadOutputs = !outputs.isAllZero();
            needsOutputs |= !hadOutputs;
        }
    }

    private void begin(long now) {
        since = now;
        offeredAt = NEVER;
        exchanging = false;
        mayLackOutputs = false;
    }

    /** The diagnosis shows data exchange. That counts once the firmware has had time to refuse the set-up. */
    void seenExchanging(long now) {
        exchanging |= isJudged(now);
    }

    /** Whether the station has been in data exchange or has had outputs, so that a new set-up would hide a loss. */
    boolean hasBegun() {
        return exchanging || hadOutputs;
    }

    void outputsSent(long now) {
        offeredAt = hadOutputs ? offeredAt : now;
        hadOutputs = true;
    }

    void ready(long now) {
        awaitedInVain = !hadOutputs && Objects.equals(module, awaitedInVain) ? null : awaitedInVain;
        needsOutputs = offeredAt != NEVER ? now - offeredAt < 2 * Station.FIRMWARE_LOOP : needsOutputs && hadOutputs;
    }

    /** Whether the firmware has had time to judge Set_Prm and Chk_Cfg. Until then it may show an earlier fault. */
    boolean isJudged(long now) {
        return now - since > Station.FIRMWARE_LOOP;
    }

    boolean shouldOfferOutputs(long now) {
        return needsOutputs ? isJudged(now) : now - since > USUAL_PATIENCE;
    }

    /** Whether asking for the inputs alone is in vain. */
    boolean awaitsOutputs(boolean inputsRefused, long now) {
        boolean inVainAgain = module != null && module.equals(awaitedInVain) && isSlow(now);
        return ((needsOutputs || inVainAgain) && !hadOutputs) || (mayLackOutputs && inputsRefused && isSlow(now));
    }

    boolean isSlow(long now) {
        return now - since > QUIET_PATIENCE;
    }

    void gaveUp() {
        awaitedInVain = hadOutputs ? awaitedInVain : module;
    }

    boolean isOverdue(long now) {
        return now - since > LONGEST_WAIT;
    }
}
