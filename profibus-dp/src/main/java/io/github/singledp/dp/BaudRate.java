package io.github.singledp.dp;

import java.util.List;

/** A line speed, and the time that bits and characters take at it. */
public record BaudRate(int bitsPerSecond) {
    /** The rates that PROFIBUS defines. */
    public static final List<Integer> STANDARD =
            List.of(9_600, 19_200, 45_450, 93_750, 187_500, 500_000, 1_500_000, 3_000_000, 6_000_000, 12_000_000);

    private static final int CHARACTER_BITS = 11;
    private static final int IDLE_BITS = 33;

    public BaudRate {
        if (!STANDARD.contains(bitsPerSecond)) {
            throw new IllegalArgumentException(bitsPerSecond + " is no PROFIBUS baud rate; use one of " + STANDARD);
        }
    }

    /** Rounded up, so that no pause is ever cut short. */
    public long bitNanos(long bits) {
        return (bits * 1_000_000_000L + bitsPerSecond - 1) / bitsPerSecond;
    }

    public long characterNanos(int characters) {
        return bitNanos((long) characters * CHARACTER_BITS);
    }

    /** The silence that must precede every request. */
    public long idleNanos() {
        return bitNanos(IDLE_BITS);
    }

    @Override
    public String toString() {
        return Integer.toString(bitsPerSecond);
    }
}
