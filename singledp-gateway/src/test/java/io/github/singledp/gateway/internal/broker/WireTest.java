// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.singledp.dp.Bytes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttPublish;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The client's parsers. Paho's decoder is the second opinion on what it writes. */
class WireTest {

    @Property(tries = 100, seed = "1")
    void packetsAreCutToTheCapHoweverAWebSocketSplitsThemAndPings(
            @ForAll @Size(max = 5) List<@IntRange(max = 80_000) Integer> lengths,
            @ForAll @IntRange(min = 10, max = 90_000) int cap,
            @ForAll long seed)
            throws IOException, MqttException {
        Random random = new Random(seed);
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        List<byte[]> payloads = new ArrayList<>();
        for (int length : lengths) {
            byte[] payload = new byte[length];
            random.nextBytes(payload);
            payloads.add(payload);
            byte[] packet = Packet.publish(new Message("t/ü", payload, true, true), 7);
            MqttPublish decoded = (MqttPublish) MqttWireMessage.createWireMessage(packet);
            assertThat(decoded.getTopicName()
                            + decoded.getMessageId()
                            + decoded.getMessage().isRetained())
                    .isEqualTo("t/ü7true");
            assertThat(decoded.getPayload()).isEqualTo(payload);
            stream.writeBytes(packet);
        }
        ByteArrayOutputStream pongs = new ByteArrayOutputStream();
        InputStream in = new WebSocket(new ByteArrayInputStream(inFrames(stream.toByteArray(), random)), pongs).input();

        for (byte[] payload : payloads) {
            assertThat(((Packet.Publication) Packet.read(in, cap)).message().payload())
                    .isEqualTo(Arrays.copyOf(payload, Math.min(payload.length, cap - 8)));
        }
        assertThat(pongs.size() > 0 && pongs.toByteArray()[0] == (byte) 0x8A).isEqualTo(!payloads.isEmpty());
    }

    private static byte[] inFrames(byte[] bytes, Random random) throws IOException {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(frames);
        for (int at = 0, length; at < bytes.length; at += length) {
            length = Math.min(bytes.length - at, random.nextInt(random.nextBoolean() ? 130 : 70_000));
            out.write(new byte[] {(byte) 0x89, 1, 42, 0x02});
            out.write(length < 126 ? length : length <= 0xFFFF ? 126 : 127);
            if (length > 0xFFFF) {
                out.writeLong(length);
            } else if (length >= 126) {
                out.writeShort(length);
            }
            out.write(bytes, at, length);
        }
        return frames.toByteArray();
    }

    @Property(tries = 500, seed = "1")
    void noiseEndsInAnIoException(@ForAll byte[] noise, @ForAll boolean inWebSocket) {
        InputStream raw = new ByteArrayInputStream(noise);
        InputStream in = inWebSocket ? new WebSocket(raw, new ByteArrayOutputStream()).input() : raw;
        assertThatIOException().isThrownBy(() -> {
            for (int packet = 0; packet <= noise.length; packet++) {
                Packet.read(in, 100);
            }
        });
    }

    @Property(tries = 1000, seed = "1")
    void aPacketOfAnyContentIsReadOrRefusedWithAnIoException(
            @ForAll @IntRange(min = 0x20, max = 0xDF) int header, @ForAll @Size(max = 12) byte[] body) {
        byte[] packet = ByteBuffer.allocate(2 + body.length)
                .put((byte) header)
                .put((byte) body.length)
                .put(body)
                .array();
        Throwable failure = catchThrowable(() -> Packet.read(new ByteArrayInputStream(packet), 100));
        assertThat(failure == null || failure instanceof IOException).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "15 03 03 00 02, ssl://",
        "48 54 54 50 2f, ws://",
        "53 53 48 2d, does not speak MQTT",
        "30 ff ff ff ff ff, does not speak MQTT"
    })
    void anotherProtocolIsNamed(String answer, String cure) {
        assertThatIOException()
                .isThrownBy(() ->
                        Packet.read(new ByteArrayInputStream(Bytes.hex(answer).toArray()), 100))
                .withMessageContaining(cure);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mqtt://my_broker               | mqtt://my_broker:1883 | /mqtt       |
            MQTTS://u:50%+%2F@[::1]        | mqtts://[::1]:8883    | /mqtt       | 50%+/
            tcp://u:a/b@c@host:1/          | tcp://host:1          | /           | a/b@c
            tcp://u:12/ab@host             | tcp://host:1883       | /mqtt       | 12/ab
            wss://host/a?mail=x@y          | wss://host:443        | /a?mail=x@y |
            """)
    void urlsAsPeopleWriteThem(String text, String shown, String path, String password) {
        BrokerUrl url = BrokerUrl.parse(text);
        assertThat(url).hasToString(shown);
        assertThat(url.path()).isEqualTo(path);
        assertThat(url.password()).isEqualTo(password);
    }

    @Property(tries = 500, seed = "1")
    void noPasswordShowsInAUrlOrItsError(@ForAll String start, @ForAll String end) {
        String text = "tcp://user:" + start + "hunter2" + end + "@host";
        Throwable failure =
                catchThrowable(() -> assertThat(BrokerUrl.parse(text)).hasToString("tcp://host:1883"));
        assertThat(failure == null
                        || (failure instanceof IllegalArgumentException
                                && !failure.getMessage().contains("hunter2")))
                .isTrue();
    }
}
