// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The images or events that wait for one route. News is kept in order up to a bound, past which the oldest is dropped; an image
 * without news gives way to the next. Any thread may use it.
 */
public final class Backlog<T> {
    private record Entry<T>(T image, boolean news) {}

    private final Deque<Entry<T>> entries = new ArrayDeque<>();
    private final int bound;
    private final int keptWithoutNews;
    private long dropped;

    /** With {@code everyCycle}, images without news give way only once the backlog is half full. */
    public Backlog(int bound, boolean everyCycle) {
        this.bound = bound;
        this.keptWithoutNews = everyCycle ? bound / 2 : 0;
    }

    /** Returns whether news was lost to make room. */
    public synchronized boolean add(T image, boolean news) {
        if (entries.size() > keptWithoutNews && !entries.getLast().news()) {
            entries.removeLast();
        }
        boolean lost = entries.size() >= bound && entries.removeFirst().news();
        dropped += lost ? 1 : 0;
        entries.add(new Entry<>(image, news));
        return lost;
    }

    public synchronized @Nullable T poll() {
        Entry<T> entry = entries.poll();
        return entry == null ? null : entry.image();
    }

    public synchronized int size() {
        return entries.size();
    }

    /** Drops all images, and returns how many of them had news. */
    public synchronized long clear() {
        long lost = entries.stream().filter(Entry::news).count();
        entries.clear();
        return lost;
    }

    /** How many images with news were lost since the last call. */
    public synchronized long takeDropped() {
        long count = dropped;
        dropped = 0;
        return count;
    }
}
