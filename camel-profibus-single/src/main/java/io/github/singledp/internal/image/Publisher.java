// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ProcessImage;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds a controller's newest snapshot and hands it to the subscriptions. For the bus thread, except where noted. */
public final class Publisher {
    private final int address;
    private final String model;
    private final Ticker ticker;
    private final InstantSource wallClock;
    private final StateLog log;
    private final List<Subscription> subscriptions = new ArrayList<>();
    private final Function<List<Parameter>, ProcessImage> images = this::image;
    private final AtomicLong reconnects = new AtomicLong();
    private boolean everOnline;
    private volatile @Nullable Snapshot snapshot;
    private volatile long confirmedAt;

    public Publisher(int address, String model, Ticker ticker, InstantSource wallClock, StateLog log) {
        this.address = address;
        this.model = model;
        this.ticker = ticker;
        this.wallClock = wallClock;
        this.log = log;
    }

    public void subscribe(Subscription subscription) {
        subscriptions.add(subscription);
    }

    public void unsubscribe(Subscription subscription) {
        subscriptions.remove(subscription);
    }

    public List<Subscription> subscriptions() {
        return subscriptions;
    }

    /** The controller has sent something new. */
    public void publish(List<ZoneState> zones, Map<ZoneParameter, Optional<BigDecimal>> polled, long now) {
        if (!isOnline()) {
            log.info("online", now);
            reconnects.addAndGet(everOnline ? 1 : 0);
            everOnline = true;
        }
        confirmedAt = now;
        snapshot = new Snapshot(zones, polled, null);
        offer(true, true, now);
    }

    /** The controller has sent the same again. */
    public void confirm(long now) {
        confirmedAt = now;
        offer(false, isOnline(), now);
    }

    public void offline(String reason, long now) {
        confirmedAt = now;
        if (!reason.equals(offlineReason())) {
            log.warn("offline: " + reason, now);
            snapshot = Snapshot.offline(reason);
            offer(true, false, now);
        }
    }

    public void tick(long now) {
        log.tick(now);
        offer(false, false, now);
    }

    private void offer(boolean changed, boolean cycle, long now) {
        Snapshot current = snapshot;
        if (current != null) {
            for (Subscription subscription : subscriptions) {
                subscription.offer(current, changed, cycle, now, images);
            }
        }
    }

    private ProcessImage image(List<Parameter> parameters) {
        Snapshot current = requireNonNull(snapshot);
        long age = current.offlineReason() == null ? ticker.nanos() - confirmedAt : 0;
        return current.toImage(address, model, wallClock.instant().minusNanos(age), parameters);
    }

    /** Any thread may call it. Null until the first verdict. */
    public @Nullable ProcessImage newest() {
        return newest(List.of());
    }

    /** As {@link #newest()}, with those of these parameters that have been polled. */
    public @Nullable ProcessImage newest(List<Parameter> parameters) {
        return snapshot == null ? null : image(parameters);
    }

    /** Any thread may call it. Null while the controller is online, and until the first verdict. */
    public @Nullable String offlineReason() {
        Snapshot current = snapshot;
        return current == null ? null : current.offlineReason();
    }

    public boolean isOnline() {
        Snapshot current = snapshot;
        return current != null && current.offlineReason() == null;
    }

    /** The value of the parameter or switch of this name, if the newest image holds it. */
    public @Nullable Object valueOf(int zone, String name) {
        Snapshot current = snapshot;
        return current == null || zone > current.zones().size()
                ? null
                : current.zones().get(zone - 1).valueOf(name);
    }

    /** Any thread may call it. */
    public long reconnects() {
        return reconnects.get();
    }
}
