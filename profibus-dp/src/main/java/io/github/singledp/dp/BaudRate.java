// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line speed, and the time that bits and characters take at it. */
public record BaudRate(int bitsPerSecond) {
    /** The rates that PROFIBUS defines. */
    public static final List<Integer> STANDARD =
            List.of(9_600, 19_200, 45_450, 93_750, 187_500, 500_000, 1_500_000, 3_000_000, 6_000_000, 12_000_000);

    private static final Pattern TYPED =
            Pattern.compile("(\\d{1,9}(?:[.,]\\d{1,6})?)\\h?([km]?)(?:baud|bd|bit/s|bit|bps)?");

    private static final int CHARACTER_BITS = 11;
    private static final int IDLE_BITS = 33;

    public BaudRate {
        if (!STANDARD.contains(bitsPerSecond)) {
            throw new IllegalArgumentException(bitsPerSecond + " is no PROFIBUS baud rate; use one of " + STANDARD);
        }
    }

    /** The number in 187500, 187.5k, 187,5 kBaud or 1.5M. It need not be a rate of PROFIBUS. */
    public static int bitsPerSecondIn(String typed) {
        Matcher rate = TYPED.matcher(typed.strip().toLowerCase(Locale.ROOT));
        try {
            if (rate.matches()) {
                int zeros = rate.group(2).isEmpty() ? 0 : rate.group(2).equals("k") ? 3 : 6;
                return new BigDecimal(rate.group(1).replace(',', '.'))
                        .movePointRight(zeros)
                        .intValueExact();
            }
        } catch (ArithmeticException e) {
            // Reported below, like any other text.
        }
        throw new IllegalArgumentException("baudRate=" + typed + " is no baud rate; write it as 93750, 187.5k or 1.5M");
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
