// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class TelnetDetectorTest {
    private static boolean isTelnet(Bytes stream, int piece) {
        TelnetDetector detector = new TelnetDetector();
        for (int from = 0; from < stream.length(); from += piece) {
            if (detector.isTelnet(stream.slice(from, Math.min(stream.length(), from + piece)))) {
                return true;
            }
        }
        return false;
    }

    /** Replies whose data is rich in Telnet's own bytes. */
    @Provide
    Arbitrary<Bytes> traffic() {
        return Arbitraries.of(0xFF, 0xFF, 0xFB, 0xFD, 0x03, 0x00)
                .list()
                .ofMaxSize(20)
                .map(TelnetDetectorTest::reply)
                .list()
                .ofMaxSize(5)
                .map(replies -> replies.stream().reduce(Bytes.EMPTY, Bytes::concat));
    }

    private static Bytes reply(List<Integer> data) {
        Bytes bytes = Bytes.of(data.stream().mapToInt(Integer::intValue).toArray());
        return new Frame(1, 5, FunctionCode.DATA, Frame.NO_SAP, Frame.NO_SAP, bytes).encode();
    }

    @Property(seed = "1", tries = 300)
    void rawTrafficIsNeverTakenForTelnet(
            @ForAll("traffic") Bytes traffic, @ForAll @IntRange(min = 1, max = 40) int piece) {
        assertThat(isTelnet(traffic, piece)).isFalse();
    }

    @Property(seed = "1", tries = 300)
    void aServerThatDoesNotNegotiateIsKnownByItsDoubling(
            @ForAll("traffic") Bytes traffic, @ForAll @IntRange(min = 1, max = 40) int piece) {
        Bytes plain = reply(List.of(0x02, 0x05, 0x00, 0xFF, 0x7A, 0x49)).concat(traffic);
        Bytes doubled = Bytes.of(IntStream.range(0, plain.length())
                .map(plain::unsigned)
                .flatMap(value -> value == 0xFF ? IntStream.of(value, value) : IntStream.of(value))
                .toArray());
        assertThat(isTelnet(doubled, piece)).isTrue();
    }

    @Example
    void aNegotiationCountsOnlyAtTheStart() {
        assertThat(isTelnet(Bytes.hex("ff fd 2c"), 1)).isTrue();
        assertThat(isTelnet(Bytes.hex("ff fb 03 ff fd 03"), 6)).isTrue();
        assertThat(isTelnet(Bytes.hex("00 ff fb 03"), 1)).isFalse();
    }
}
