// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.wire.ConnectResponse;
import io.github.singledp.profinet.internal.wire.CyclicFrame;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.FrameLayout;
import io.github.singledp.profinet.internal.wire.Timing;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The cyclic data of one relation: outputs on a timer of their own, and the inputs that may be trusted. */
final class CyclicExchange {
    private enum Inputs {
        /** Before ApplicationReady, whatever comes is only a sign of life. */
        EARLY,
        AWAITED,
        FLOWING
    }

    private final Station station;
    private final Ethernet ethernet;
    private final ConnectResponse agreed;
    private final Timing timing;
    private final Set<Integer> slots;
    private final FrameLayout inputLayout;
    private final FrameLayout outputLayout;
    private Inputs inputs = Inputs.EARLY;
    private @Nullable CyclicFrame newest;
    private @Nullable CyclicFrame undelivered;
    /** For the rest of the relation, once a module has gone. Some devices go on marking its frozen inputs as good. */
    private boolean pulled;

    private boolean outputsValid;
    private long heardAt;
    private long deliveredAt;
    private long sentAt;
    private long nextFrame;

    CyclicExchange(Station station, Ethernet ethernet, Configuration configuration, ConnectResponse agreed, long now) {
        this.station = station;
        this.ethernet = ethernet;
        this.agreed = agreed;
        this.timing = configuration.timing();
        this.slots = configuration.slots();
        this.inputLayout = FrameLayout.ofInputs(configuration.submodules());
        this.outputLayout = FrameLayout.ofOutputs(configuration.submodules());
        this.sentAt = now;
        this.nextFrame = now;
    }

    /** The device has reported that it is ready. */
    void start(long now) {
        inputs = Inputs.AWAITED;
        heardAt = now;
        deliveredAt = now;
    }

    long nextFrame() {
        return nextFrame;
    }

    void pulled(String reason, long now) {
        pulled = true;
        report(reason, now);
    }

    boolean isPulled() {
        return pulled;
    }

    boolean hasProblem() {
        return newest != null && newest.hasProblem();
    }

    void receive(Frame received, long now) {
        CyclicFrame frame = CyclicFrame.parse(received, inputLayout.dataLength());
        if (!frame.isValid() || (newest != null && !frame.isNewerThan(newest))) {
            return;
        }
        newest = frame;
        heardAt = now;
        undelivered = inputs == Inputs.EARLY ? null : frame;
        // However short the gap, what is behind the device may have restarted in it.
        if (inputs == Inputs.FLOWING && !isProvided(frame)) {
            report(Reasons.INPUTS_INVALID, now);
        }
    }

    /** Why the relation is over, if either side has been silent for the hold time. */
    @Nullable
    String expiry(long now) {
        if (now - sentAt > timing.holdNanos()) {
            return Reasons.stalled(timing);
        }
        boolean watched = newest != null || inputs != Inputs.EARLY;
        return watched && now - heardAt > timing.holdNanos() ? Reasons.silence(timing) : null;
    }

    /** Cycles that were missed are left out. All relations of one cycle time send in the same step. */
    void advance(long now) throws IOException {
        if (now < nextFrame) {
            return;
        }
        if (undelivered != null && !pulled && !station.isOutdated()) {
            deliver(undelivered, now);
        }
        undelivered = null;
        Bytes wanted = station.handler().outputs(now);
        Bytes outputs = station.isOutdated() ? null : wanted;
        long cycle = now / timing.cycleNanos();
        outputsValid = outputs != null;
        sentAt = now;
        nextFrame = (cycle + 1) * timing.cycleNanos();
        ethernet.send(CyclicFrame.running(outputLayout.fill(outputs, slots), cycle * timing.clocksPerCycle())
                .encode(agreed.device(), ethernet.mac(), agreed.outputFrameId()));
    }

    private void deliver(CyclicFrame frame, long now) {
        // A device may well refuse outputs that are not valid.
        if (isProvided(frame) && (!outputsValid || inputLayout.isConsumed(frame.data(), slots))) {
            inputs = Inputs.FLOWING;
            deliveredAt = now;
            station.counters.exchanges.incrementAndGet();
            station.handler().inputs(inputLayout.values(frame.data(), slots), now);
        } else if (now - deliveredAt > timing.holdNanos()
                && !outputsValid
                && frame.isRunning()
                && inputs != Inputs.FLOWING) {
            station.handler().inputsWithheld(Reasons.INPUTS_WITHHELD, now);
        } else if (now - deliveredAt > timing.holdNanos()) {
            report(isProvided(frame) ? Reasons.OUTPUTS_REFUSED : Reasons.INPUTS_INVALID, now);
        }
    }

    private boolean isProvided(CyclicFrame frame) {
        return frame.isRunning() && inputLayout.isProvided(frame.data(), slots);
    }

    private void report(String reason, long now) {
        if (inputs == Inputs.FLOWING) {
            inputs = Inputs.AWAITED;
            station.handler().lost(reason, now);
        } else {
            station.handler().delayed(reason, now);
        }
    }
}
