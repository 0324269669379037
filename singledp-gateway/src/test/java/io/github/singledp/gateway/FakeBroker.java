// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage;

/** The broker's side of MQTT 3.1.1 for one client, with the faults that a real one shows only now and then. */
final class FakeBroker implements AutoCloseable {
    static final int RETAINED = 1;
    static final int DUPLICATE = 8;
    private static final String PREFIX = "singledp/demo/";

    record Login(String clientId, boolean cleanSession, String will, boolean willIsRetained, String user) {}

    /** The topic is without {@code singledp/demo/}. */
    record Message(String topic, String payload, boolean retained) {}

    final List<Login> logins = new CopyOnWriteArrayList<>();
    final List<Message> messages = new CopyOnWriteArrayList<>();
    final Set<String> subscriptions = ConcurrentHashMap.newKeySet();
    final AtomicInteger refusedSubscriptions = new AtomicInteger();
    final AtomicInteger connections = new AtomicInteger();

    volatile int loginAnswer;
    volatile boolean refusesSubscriptions;
    /** Takes everything in and answers nothing, as a link does that has just broken. */
    volatile boolean silent;

    volatile Predicate<Message> hangsUpOn = message -> false;

    private final ServerSocket server;
    private volatile boolean away;
    private volatile Socket client = new Socket();

    FakeBroker() {
        try {
            server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        new Thread(this::accept, "fake-broker").start();
    }

    String url() {
        return "tcp://127.0.0.1:" + server.getLocalPort();
    }

    void setAway(boolean nowAway) throws IOException {
        away = nowAway;
        if (nowAway) {
            client.close();
        }
    }

    List<String> payloads(String topic) {
        return messages.stream()
                .filter(message -> message.topic().equals(topic))
                .map(Message::payload)
                .toList();
    }

    String last(String topic) {
        return payloads(topic).stream().reduce("", (older, newer) -> newer);
    }

    void command(int address, String json) throws IOException {
        command(address, json, 0, 0);
    }

    /** With single quotes for double ones, and followed by this many spaces. */
    synchronized void command(int address, String json, int flags, int padding) throws IOException {
        byte[] topic = (PREFIX + address + "/command").getBytes(UTF_8);
        byte[] payload = json.replace('\'', '"').getBytes(UTF_8);
        byte[] body = ByteBuffer.allocate(4 + topic.length + payload.length)
                .putShort((short) topic.length)
                .put(topic)
                .putShort((short) 1)
                .put(payload)
                .array();
        client.getOutputStream().write(0x32 | flags);
        client.getOutputStream().write(MqttWireMessage.encodeMBI(body.length + (long) padding));
        client.getOutputStream().write(body);
        byte[] spaces = " ".repeat(Math.min(padding, 1 << 16)).getBytes(UTF_8);
        for (int left = padding; left > 0; left -= spaces.length) {
            client.getOutputStream().write(spaces, 0, Math.min(left, spaces.length));
        }
    }

    private void accept() {
        while (!server.isClosed()) {
            try (Socket accepted = server.accept()) {
                connections.incrementAndGet();
                accepted.setTcpNoDelay(true);
                client = accepted;
                DataInputStream in = new DataInputStream(accepted.getInputStream());
                while (!away) {
                    int header = in.readUnsignedByte();
                    byte[] body = new byte[MqttWireMessage.readMBI(in).getValue()];
                    in.readFully(body);
                    if (!silent) {
                        serve(header, new DataInputStream(new ByteArrayInputStream(body)));
                    }
                }
            } catch (IOException ended) {
                // Next client.
            } finally {
                subscriptions.clear();
            }
        }
    }

    private void serve(int header, DataInputStream body) throws IOException {
        switch (header >> 4) {
            case MqttWireMessage.MESSAGE_TYPE_CONNECT -> {
                body.readUTF();
                body.readByte();
                int flags = body.readUnsignedByte();
                body.readShort();
                String clientId = body.readUTF();
                String will = body.readUTF() + " " + body.readUTF();
                String user =
                        ((flags & 0x80) == 0 ? "" : body.readUTF()) + ((flags & 0x40) == 0 ? "" : ":" + body.readUTF());
                logins.add(new Login(clientId, (flags & 2) != 0, will, (flags & 0x20) != 0, user));
                send(0x20, 2, 0, loginAnswer);
            }
            case MqttWireMessage.MESSAGE_TYPE_PUBLISH -> {
                String topic = body.readUTF().replace(PREFIX, "");
                int id = body.readUnsignedShort();
                Message message = new Message(topic, new String(body.readAllBytes(), UTF_8), (header & RETAINED) != 0);
                if (hangsUpOn.test(message)) {
                    throw new IOException("hung up");
                }
                messages.add(message);
                send(0x40, 2, id >> 8, id);
            }
            case MqttWireMessage.MESSAGE_TYPE_SUBSCRIBE -> {
                int id = body.readUnsignedShort();
                boolean refused = refusesSubscriptions;
                if (refused) {
                    refusedSubscriptions.incrementAndGet();
                } else {
                    subscriptions.add(body.readUTF().replace(PREFIX, ""));
                }
                send(0x90, 3, id >> 8, id, refused ? 0x80 : 1);
            }
            case MqttWireMessage.MESSAGE_TYPE_UNSUBSCRIBE -> {
                int id = body.readUnsignedShort();
                subscriptions.remove(body.readUTF().replace(PREFIX, ""));
                send(0xB0, 2, id >> 8, id);
            }
            case MqttWireMessage.MESSAGE_TYPE_PINGREQ -> send(0xD0, 0);
            default -> {}
        }
    }

    private synchronized void send(int... values) throws IOException {
        byte[] packet = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            packet[i] = (byte) values[i];
        }
        client.getOutputStream().write(packet);
    }

    @Override
    public void close() throws IOException {
        server.close();
        client.close();
    }
}
