// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.singledp.dp.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebSocketTest {
    /** The key and its proof are the example of RFC 6455. */
    private static final Upgrade UPGRADE =
            new Upgrade(BrokerUrl.parse("ws://host"), Map.of(), "dGhlIHNhbXBsZSBub25jZQ==");

    private static final String ANSWER = """
            HTTP/1.1 101 Switching Protocols
            upgrade: WebSocket
            Connection: keep-alive, Upgrade
            Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=
            Sec-WebSocket-Protocol: mqtt
            Server: any

            """.replace("\n", "\r\n");

    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();

    private record Frame(int first, Bytes payload) {}

    private static void negotiate(String answer) throws IOException {
        UPGRADE.negotiate(new ByteArrayInputStream(answer.getBytes(UTF_8)), new ByteArrayOutputStream());
    }

    @Test
    void aRightAnswerIsTakenUpToItsEndWithOrWithoutTheProtocol() throws IOException {
        ByteArrayInputStream in = new ByteArrayInputStream((ANSWER + "rest").getBytes(UTF_8));
        UPGRADE.negotiate(in, sent);
        assertThat(in).hasContent("rest");
        assertThat(sent.toString(UTF_8)).startsWith("GET /mqtt HTTP/1.1\r\nHost: host\r\n");
        negotiate(ANSWER.replace("Sec-WebSocket-Protocol", "Other"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            101            | 1010                       | refused the WebSocket
            upgrade:       | other:                     | header Upgrade
            ', Upgrade'    | ''                         | header Connection
            s3pP           | S3pP                       | header Sec-WebSocket-Accept
            Socket-Accept  | Other                      | header Sec-WebSocket-Accept
            mqtt           | chat                       | header Sec-WebSocket-Protocol
            Server         | Sec-WebSocket-Extensions   | header Sec-WebSocket-Extensions
            """)
    void aWrongAnswerIsRefusedWithItsFault(String right, String wrong, String message) {
        assertThatIOException()
                .isThrownBy(() -> negotiate(ANSWER.replace(right, wrong)))
                .withMessageContaining(message);
    }

    @Property(tries = 500, seed = "1")
    void aDamagedAnswerIsTakenOrRefusedWithAnIoException(@ForAll @IntRange(max = 170) int at, @ForAll String noise) {
        Throwable failure = catchThrowable(() -> negotiate(ANSWER.substring(0, at) + noise + ANSWER.substring(at)));
        assertThat(failure == null || failure instanceof IOException).isTrue();
    }

    private WebSocket receiving(String hex) {
        return new WebSocket(new ByteArrayInputStream(Bytes.hex(hex).toArray()), sent);
    }

    @Test
    void aCloseIsAnsweredOnceAndItsReasonIsTold() {
        WebSocket webSocket = receiving("88 06 03 f0 6e 6f 0a 21");

        assertThatIOException().isThrownBy(webSocket.input()::read).withMessageEndingWith("with code 1008 no?!");

        assertThatIOException().isThrownBy(() -> webSocket.write(new byte[1]));
        assertThat(frames(sent.toByteArray())).containsExactly(new Frame(0x88, Bytes.hex("03 f0")));
    }

    /** Compressed, text, an unknown opcode, masked, and a ping in pieces. */
    @ParameterizedTest
    @ValueSource(strings = {"c2 01 00", "81 01 41", "83 01 00", "82 81 00 00 00 00 00", "09 00 82 01 00"})
    void aFrameThatWeHaveNotAgreedToEndsTheConnection(String frame) {
        assertThatIOException().isThrownBy(receiving(frame).input()::read).withMessageContaining("malformed");
    }

    @Property(tries = 50, seed = "1")
    void whatIsWrittenArrivesWholeInFramesWithin64KiB(@ForAll @IntRange(min = 1, max = 200_000) int length)
            throws IOException {
        byte[] packet = new byte[length];
        new Random(length).nextBytes(packet);
        ByteArrayOutputStream wire = new ByteArrayOutputStream();

        new WebSocket(new ByteArrayInputStream(new byte[0]), wire).write(packet);

        ByteArrayOutputStream arrived = new ByteArrayOutputStream();
        for (Frame frame : frames(wire.toByteArray())) {
            assertThat(frame.first()).isEqualTo(0x82);
            assertThat(frame.payload().toArray().length + 8).isLessThanOrEqualTo(64 << 10);
            arrived.writeBytes(frame.payload().toArray());
        }
        assertThat(arrived.toByteArray()).isEqualTo(packet);
    }

    private static List<Frame> frames(byte[] wire) {
        List<Frame> frames = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.wrap(wire); in.hasRemaining(); ) {
            int first = Byte.toUnsignedInt(in.get());
            int length = Byte.toUnsignedInt(in.get()) - 0x80;
            byte[] payload = new byte[length == 126 ? Short.toUnsignedInt(in.getShort()) : length];
            byte[] mask = new byte[4];
            in.get(mask).get(payload);
            for (int at = 0; at < payload.length; at++) {
                payload[at] ^= mask[at % 4];
            }
            frames.add(new Frame(first, Bytes.copyOf(payload, 0, payload.length)));
        }
        return frames;
    }
}
