// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TelegramParserTest {
    private static final Frame FRAME = Frame.request(5, 1, 0x5D, Service.DATA_EXCHANGE, Bytes.hex("e5 dc 01 01 e5"));

    @Provide
    Arbitrary<Frame> frames() {
        Arbitrary<Integer> address = Arbitraries.integers().between(0, 127);
        Arbitrary<Integer> sap = Arbitraries.integers().between(Frame.NO_SAP, 63);
        Arbitrary<Bytes> data =
                Arbitraries.bytes().array(byte[].class).ofMaxSize(244).map(Bytes::copyOf);
        return Combinators.combine(address, address, Arbitraries.integers().between(0, 255), sap, sap, data)
                .as(Frame::new);
    }

    @Provide
    Arbitrary<List<Telegram>> streams() {
        return Arbitraries.<Telegram>oneOf(frames(), Arbitraries.of(new Telegram.ShortAck(), new Telegram.Token(2, 3)))
                .list()
                .ofMaxSize(8);
    }

    private static List<Telegram> parse(Bytes stream, int pieceBytes) {
        TelegramParser parser = new TelegramParser();
        List<Telegram> telegrams = new ArrayList<>();
        for (int from = 0; from < stream.length(); from += pieceBytes) {
            parser.feed(stream.slice(from, Math.min(stream.length(), from + pieceBytes)));
            Stream.generate(parser::next).takeWhile(Objects::nonNull).forEach(telegrams::add);
        }
        return telegrams;
    }

    @Property(seed = "3", tries = 300)
    void howBytesAreSplitMakesNoDifference(
            @ForAll("streams") List<Telegram> sent, @ForAll @IntRange(min = 1, max = 900) int pieceBytes) {
        assertThat(parse(sent.stream().map(Telegram::encode).reduce(Bytes.EMPTY, Bytes::concat), pieceBytes))
                .isEqualTo(sent);
    }

    @Property(seed = "4", tries = 1000)
    void aFlippedBitNeverGivesAFrame(@ForAll("frames") Frame frame, @ForAll @IntRange(max = 9999) int position) {
        byte[] bytes = frame.encode().toArray();
        bytes[position / 8 % bytes.length] ^= (byte) (1 << (position % 8));
        assertThat(parse(Bytes.copyOf(bytes), 16)).noneMatch(Frame.class::isInstance);
    }

    @Property(seed = "5", tries = 300)
    void itFindsItsWayBackAfterAnyNoise(@ForAll byte[] noise) {
        Bytes frames = Stream.generate(FRAME::encode).limit(30).reduce(Bytes.EMPTY, Bytes::concat);
        assertThat(parse(Bytes.copyOf(noise).concat(frames), 7)).endsWith(FRAME);
    }

    @Test
    void dataInsideADamagedFrameIsNoAcknowledgementAndNoToken() {
        assertThat(parse(FRAME.encode().slice(1, FRAME.encode().length()), 100)).isEmpty();
    }

    @Test
    void aTurnaroundGlitchDoesNotHideAnAcknowledgement() {
        assertThat(parse(Bytes.hex("00 e5"), 1)).containsExactly(new Telegram.ShortAck());
    }

    @Test
    void eightDataBytesMayAlsoComeInTheVariableFormat() {
        assertThat(parse(Bytes.hex("68 0b 0b 68 01 05 08 01 02 03 04 05 06 07 08 32 16"), 3))
                .containsExactly(new Frame(1, 5, 8, Frame.NO_SAP, Frame.NO_SAP, Bytes.of(1, 2, 3, 4, 5, 6, 7, 8)));
    }
}
