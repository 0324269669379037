// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.wire.Dcp.Identity;
import io.github.singledp.profinet.internal.wire.Timing;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One device, over all its attempts: it is looked up, connected, and after a pause looked up again. */
final class Station implements Connection {
    private static final long PAUSE = Duration.ofSeconds(1).toNanos();

    DeviceSettings settings;
    final Counters counters = new Counters();

    private final Identifiers identifiers;
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private DataHandler handler;
    private Phase phase = new Phase.Pause(0);
    private int configuration;
    /** How many configurations in a row the device has refused without the handler being told. */
    private int refusals;

    private String firstRefusal = "";

    private volatile boolean releaseWanted;
    private volatile Duration cycleTime = Duration.ZERO;
    private volatile @Nullable String diagnosis;

    Station(DeviceSettings settings, DataHandler handler, Identifiers identifiers) {
        this.settings = settings;
        this.handler = handler;
        this.identifiers = identifiers;
    }

    DataHandler handler() {
        return handler;
    }

    Phase phase() {
        return phase;
    }

    /** Whether the handler wants other settings than those of the present phase. */
    boolean isOutdated() {
        return isOutdated(handler);
    }

    private boolean isOutdated(DataHandler asked) {
        DeviceSettings wanted = asked.settings();
        return wanted != null && !wanted.equals(settings);
    }

    private void changeSettings(long now) throws IOException {
        if (phase instanceof Relation relation) {
            relation.leave(false, now);
        } else {
            settings = requireNonNull(handler.settings());
            configuration = 0;
            refusals = 0;
            phase = new Phase.Pause(now);
        }
    }

    void advance(Ethernet ethernet, long now) throws IOException {
        if (isOutdated()) {
            changeSettings(now);
        }
        if (phase instanceof Phase.Pause pause && now >= pause.until()) {
            Lookup lookup = new Lookup(this, ethernet, identifiers.xid());
            phase = lookup;
            lookup.start(now);
        } else {
            phase.advance(now);
        }
    }

    void connect(Ethernet ethernet, Identity device, long now) throws IOException {
        Relation relation = new Relation(
                this,
                ethernet,
                device,
                settings.configurations.get(configuration),
                identifiers.relation(),
                identifiers.uuid());
        phase = relation;
        relation.start(now);
    }

    void fail(String reason, long now) {
        pause(now);
        handler.lost(reason, now);
    }

    void pause(long now) {
        phase = new Phase.Pause(refusals > 0 ? now : now + PAUSE);
        cycleTime = Duration.ZERO;
        diagnosis = null;
    }

    /**
     * The next attempt proposes another access point or RT class. Only when all are refused is that a fault, and
     * the usual variant tells its cause best.
     */
    void configurationRefused(String reason, long now) {
        firstRefusal = refusals == 0 ? reason : firstRefusal;
        configuration = (configuration + 1) % settings.configurations.size();
        refusals = (refusals + 1) % settings.configurations.size();
        if (refusals == 0) {
            handler.lost(firstRefusal, now);
        }
    }

    void configurationAccepted() {
        refusals = 0;
    }

    void showCycle(Timing timing) {
        cycleTime = Duration.ofNanos(timing.cycleNanos());
    }

    void showDiagnosis(@Nullable String text) {
        diagnosis = text;
    }

    /** Carries a wanted release on, and returns true when it is done. */
    boolean advanceRelease(long now) throws IOException {
        if (!releaseWanted) {
            return false;
        }
        if (!(handler instanceof LastOutputs)) {
            DataHandler leaving = handler;
            // Should the handler throw, it is not asked again.
            handler = new LastOutputs(null);
            Bytes left = leaving.leave(now);
            Bytes last = isOutdated(leaving) ? null : left;
            handler = new LastOutputs(last);
            if (phase instanceof Relation relation) {
                relation.leave(last != null, now);
            }
        }
        return !(phase instanceof Relation) && released.complete(null);
    }

    @Override
    public CompletableFuture<Void> release() {
        releaseWanted = true;
        return released.copy();
    }

    @Override
    public Duration cycleTime() {
        return cycleTime;
    }

    @Override
    public @Nullable String diagnosis() {
        return diagnosis;
    }

    @Override
    public long exchanges() {
        return counters.exchanges.get();
    }

    @Override
    public long retries() {
        return counters.retries.get();
    }

    @Override
    public long timeouts() {
        return counters.timeouts.get();
    }

    @Override
    public long damaged() {
        return counters.damaged.get();
    }

    /** Stands in for a handler that has left. */
    private record LastOutputs(@Nullable Bytes last) implements DataHandler {
        @Override
        public @Nullable Bytes outputs(long now) {
            return last;
        }

        @Override
        public void inputs(Bytes inputs, long now) {}

        @Override
        public void delayed(String reason, long now) {}

        @Override
        public void lost(String reason, long now) {}

        @Override
        public void tick(long now) {}

        @Override
        public @Nullable Bytes leave(long now) {
            return last;
        }
    }
}
