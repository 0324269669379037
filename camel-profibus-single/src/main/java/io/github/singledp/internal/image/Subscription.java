// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ProcessImage;
import io.github.singledp.internal.model.Parameter;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies one consumer's {@link EmitPolicy}. For the bus thread. */
public final class Subscription {
    /** How long the first image waits for polled parameters, so that routes do not see them missing at every start. */
    private static final long PARAMETER_PATIENCE = Duration.ofSeconds(1).toNanos();

    /** Takes the images. It must not block. */
    public interface Sink {
        /** News is a change of quality, state, alarm or setpoint. */
        void accept(ProcessImage image, boolean news);
    }

    private final EmitPolicy policy;
    private final Sink sink;
    private @Nullable Snapshot emitted;
    private long emittedAt;
    /** The newest snapshot has been compared with the emitted one, and found too close to it. */
    private boolean settled;

    private long waitingSince = -1;

    public Subscription(EmitPolicy policy, Sink sink) {
        this.policy = policy;
        this.sink = sink;
    }

    public EmitPolicy policy() {
        return policy;
    }

    /**
     * Emits the snapshot if it is due.
     *
     * @param changed whether it differs from the one in the last call
     * @param cycle whether the controller has just sent it
     */
    void offer(
            Snapshot snapshot,
            boolean changed,
            boolean cycle,
            long now,
            Function<List<Parameter>, ProcessImage> images) {
        if (awaitsParameters(snapshot, now)) {
            return;
        }
        settled &= !changed;
        boolean news = emitted == null || waitingSince >= 0 || (changed && !snapshot.hasStatusOf(emitted));
        long silence = now - emittedAt;
        if (news
                || (policy.everyCycle() ? cycle : silence >= policy.interval().toNanos() && hasMoved(snapshot))
                || (!policy.heartbeat().isZero()
                        && silence >= policy.heartbeat().toNanos())) {
            emitted = snapshot;
            emittedAt = now;
            settled = true;
            waitingSince = -1;
            sink.accept(images.apply(policy.parameters()), news);
        }
    }

    private boolean hasMoved(Snapshot snapshot) {
        settled = settled || !snapshot.movedFrom(requireNonNull(emitted), policy.deadband(), policy.parameters());
        return !settled;
    }

    private boolean awaitsParameters(Snapshot snapshot, long now) {
        if (policy.parameters().isEmpty()
                || (emitted != null && emitted.offlineReason() == null)
                || snapshot.hasPolled(policy.parameters())) {
            return false;
        }
        waitingSince = waitingSince < 0 ? now : waitingSince;
        return now - waitingSince < PARAMETER_PATIENCE;
    }
}
