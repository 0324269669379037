// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.VirtualTicker;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaudSearchTest {
    private static final long MILLI = 1_000_000;

    private VirtualTicker ticker = new VirtualTicker();

    /** Chips that hear for 11,385 bit times in every 2.25 s, and then until they are left alone for 2.5 s. */
    private IntPredicate searching(BaudRate rate, long phase, List<Integer> addresses) {
        Map<Integer, Long> foundUntil = new HashMap<>();
        return address -> {
            long now = ticker.nanos();
            boolean hears = addresses.contains(address)
                    && (now < foundUntil.getOrDefault(address, 0L)
                            || (now + phase) % (2250 * MILLI) < rate.bitNanos(11_385));
            if (hears) {
                foundUntil.put(address, now + 2500 * MILLI);
            }
            return hears;
        };
    }

    private List<Integer> scan(BaudRate rate, IntPredicate hears) throws IOException {
        ticker = new VirtualTicker();
        ScriptedLine line = new ScriptedLine(rate, ticker, ticker, Duration.ofMillis(16), hears);
        BusSettings settings =
                new BusSettings(rate, 1, Duration.ofMillis(30), 3, null, Duration.ZERO, Duration.ofMillis(300), 11);
        Survey survey = Survey.take(() -> line, settings, ticker, done -> {});
        assertThat(survey.obstacle()).isNull();
        assertThat(survey.garbled()).isEmpty();
        return survey.stations().stream().map(Survey.Found::address).toList();
    }

    @ParameterizedTest
    @CsvSource({"9600, 125", "93750, 125", "187500, 80", "500000, 25"})
    void findsSearchingChipsWhereverTheirSearchStands(int bitsPerSecond, int highest) throws IOException {
        BaudRate rate = new BaudRate(bitsPerSecond);
        List<Integer> chips = List.of(1, 5, highest);
        for (long phase = 0; phase < 2250 * MILLI; phase += 75 * MILLI) {
            assertThat(scan(rate, searching(rate, phase, chips))).isEqualTo(chips);
        }
    }

    @Test
    void findsASearchingChipBesideAStationWithAFixedRate() throws IOException {
        BaudRate rate = new BaudRate(93_750);
        for (long phase = 0; phase < 2250 * MILLI; phase += 75 * MILLI) {
            assertThat(scan(rate, searching(rate, phase, List.of(30)).or(address -> address == 9)))
                    .containsExactly(9, 30);
        }
    }

    @Test
    void staysUnderHalfAMinuteEvenOnAnEmptyBusBehindASlowAdapter() throws IOException {
        scan(new BaudRate(93_750), address -> address == 9);
        assertThat(Duration.ofNanos(ticker.nanos())).isLessThan(Duration.ofSeconds(18));
        scan(new BaudRate(93_750), address -> false);
        assertThat(Duration.ofNanos(ticker.nanos())).isLessThan(Duration.ofSeconds(30));
    }
}
