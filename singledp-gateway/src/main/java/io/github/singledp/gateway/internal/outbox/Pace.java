// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

/** Spreads a backlog over time, so that it does not overflow a broker's queue. */
public final class Pace {
    private static final int LARGEST_BURST = 1000;

    private final int perSecond;
    private double allowance;
    private long updatedAt;

    public Pace(int perSecond, long now) {
        this.perSecond = perSecond;
        this.updatedAt = now;
    }

    /** How many may be sent now. No more than half a second's worth is saved up. */
    public int allowed(long now) {
        double burst = Math.max(1, Math.min(LARGEST_BURST, perSecond / 2));
        allowance = Math.min(burst, allowance + perSecond * ((now - updatedAt) / 1e9));
        updatedAt = now;
        return (int) allowance;
    }

    public void spend(int count) {
        allowance -= count;
    }
}
