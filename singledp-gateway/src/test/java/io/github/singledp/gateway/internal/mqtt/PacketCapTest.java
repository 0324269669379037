package io.github.singledp.gateway.internal.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage;
import org.junit.jupiter.api.Test;

class PacketCapTest {
    @Property(tries = 200, seed = "1")
    void packetsAreCutToTheCapHoweverTheyArrive(
            @ForAll @Size(max = 6) List<@IntRange(max = 40_000) Integer> lengths,
            @ForAll @IntRange(min = 1, max = 20_000) int cap,
            @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        for (int length : lengths) {
            byte[] body = new byte[length];
            random.nextBytes(body);
            int type = random.nextInt(256);
            write(sent, type, body, length);
            write(expected, type, body, Math.min(length, cap));
        }

        InputStream capped = new PacketCap(stuttering(sent.toByteArray(), random), cap);
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        byte[] buffer = new byte[500];
        for (int count = 0; count >= 0; ) {
            try {
                count = capped.read(buffer, 0, 1 + random.nextInt(buffer.length));
                received.write(buffer, 0, Math.max(count, 0));
            } catch (SocketTimeoutException e) {
                count = 0;
            }
        }

        assertThat(received.toByteArray()).isEqualTo(expected.toByteArray());
    }

    private static void write(ByteArrayOutputStream out, int type, byte[] body, int length) {
        out.write(type);
        out.writeBytes(MqttWireMessage.encodeMBI(length));
        out.write(body, 0, length);
    }

    private static InputStream stuttering(byte[] bytes, Random random) {
        InputStream whole = new ByteArrayInputStream(bytes);
        return new InputStream() {
            @Override
            public int read() throws IOException {
                mayTimeOut();
                return whole.read();
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                mayTimeOut();
                return whole.read(into, offset, 1 + random.nextInt(length));
            }

            private void mayTimeOut() throws SocketTimeoutException {
                if (random.nextInt(4) == 0) {
                    throw new SocketTimeoutException();
                }
            }
        };
    }

    @Test
    void aLengthWithoutEndIsAnError() {
        InputStream capped = new PacketCap(new ByteArrayInputStream(new byte[] {0x30, -1, -1, -1, -1, -1}), 100);

        assertThatIOException().isThrownBy(capped::read).withMessageContaining("does not speak MQTT");
    }
}
