// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * One connection to the broker, for one user thread. A thread of its own reads, and one writes, so that every wait of the
 * user has a limit and can be interrupted. Once lost, it is never used again.
 */
public final class Connection implements AutoCloseable {
    /** Room for the longest topic and for more than the 1 MiB of a command, so that a cut one is refused for its size. */
    private static final int MOST_PACKET_BYTES = (1 << 20) + (1 << 17);

    private static final Duration PATIENCE = Duration.ofSeconds(30);
    /** Only bounds a hang, as the name server and each address have limits of their own. */
    private static final Duration DIAL_PATIENCE = Duration.ofMinutes(10);

    private static final long SLICE_MILLIS = 100;
    private static final int SUBSCRIPTION_REFUSED = 0x80;

    /** Is called on the reading thread, in the order of arrival, and must not block. */
    public interface Receiver {
        /** {@code isDuplicate} is whether the broker has sent it before. */
        void receive(Message message, boolean isDuplicate);
    }

    private final BrokerUrl url;
    private final Receiver receiver;
    private final Transport transport;
    private final long keepAlive;
    private final BlockingQueue<Outgoing> outgoing = new LinkedBlockingQueue<>();
    private final Map<Integer, Answer> unanswered = new ConcurrentHashMap<>();
    private final Queue<Answer> pings = new ConcurrentLinkedQueue<>();
    private final CompletableFuture<IOException> loss = new CompletableFuture<>();
    private volatile long heardAt;
    private long pingedAt;
    private int lastId;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Outgoing(byte[] packet, Runnable written) {}

    Connection(ClientSettings settings, BrokerUrl url, Receiver receiver) {
        this.url = url;
        this.receiver = receiver;
        this.transport = new Transport(settings, url);
        this.keepAlive = TimeUnit.SECONDS.toNanos(settings.keepAliveSeconds());
    }

    /** Returns the broker's code, which is 0 for yes. {@code connect} is asked for its packet only when that can be sent. */
    int logIn(Supplier<byte[]> connect) throws IOException, InterruptedException {
        Answer dialled = new Answer();
        Answer answer = new Answer();
        unanswered.put(Packet.LOGIN, answer);
        start("reader", () -> {
            Socket plain = transport.dial();
            dialled.code.complete(0);
            Transport.Streams streams = transport.open(plain, this::noting);
            outgoing.add(new Outgoing(connect.get(), () -> {}));
            read(streams);
        });
        dialled.await(DIAL_PATIENCE, false);
        int code = answer.await(PATIENCE, false);
        pingedAt = heardAt;
        return code;
    }

    /** Which of the servers this is. */
    public String server() {
        return url.toString();
    }

    private interface Job {
        void run() throws IOException, InterruptedException;
    }

    private Thread start(String name, Job job) {
        Thread thread = new Thread(
                () -> {
                    try {
                        job.run();
                    } catch (IOException e) {
                        lose(e);
                    } catch (InterruptedException | RuntimeException | Error e) {
                        lose(new IOException(e));
                    }
                },
                "singledp-mqtt-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void read(Transport.Streams streams) {
        Thread writer = start("writer", () -> write(streams.out()));
        try {
            while (!loss.isDone()) {
                take(Packet.read(streams.in(), MOST_PACKET_BYTES));
            }
        } catch (IOException e) {
            lose(e);
        } finally {
            writer.interrupt();
        }
    }

    /** A huge message may take longer than the keep-alive, and its bytes show that the broker is there. */
    private InputStream noting(InputStream in) {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                return in.read();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int count = in.read(bytes, offset, length);
                heardAt = System.nanoTime();
                return count;
            }
        };
    }

    /** After a failure the reader ends the connection, as what is left to read may tell the reason. */
    private void write(Transport.Output out) throws InterruptedException {
        try {
            while (!loss.isDone()) {
                Outgoing next = outgoing.take();
                out.write(next.packet());
                next.written().run();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Connection.class).debug("Cannot write to {}", url, e);
        }
    }

    private void take(Packet.Incoming packet) {
        if (packet instanceof Packet.Publication publication) {
            receiver.receive(publication.message(), publication.isDuplicate());
            if (publication.message().isConfirmed()) {
                outgoing.add(new Outgoing(Packet.published(publication.id()), () -> {}));
            }
        } else if (packet instanceof Packet.Reply reply) {
            Optional.ofNullable(unanswered.remove(reply.id())).ifPresent(answer -> answer.code.complete(reply.code()));
        } else {
            Optional.ofNullable(pings.poll()).ifPresent(ping -> ping.code.complete(0));
        }
    }

    /** False if the broker refuses. */
    public boolean subscribe(String topic) throws IOException, InterruptedException {
        int id = nextId();
        return request(id, Packet.subscribe(topic, id)).await(PATIENCE, true) != SUBSCRIPTION_REFUSED;
    }

    public void unsubscribe(String topic) throws IOException, InterruptedException {
        int id = nextId();
        request(id, Packet.unsubscribe(topic, id)).await();
    }

    /** With QoS 0 the answer only says that it is written. */
    public Answer publish(Message message) {
        int id = nextId();
        return message.isConfirmed() ? request(id, Packet.publish(message, id)) : send(Packet.publish(message, id));
    }

    /** Returns once the broker has read all that was sent before, which QoS 0 does not tell. */
    public void roundTrip() throws IOException, InterruptedException {
        ping().await();
    }

    private Answer ping() {
        Answer answer = new Answer();
        pings.add(answer);
        outgoing.add(new Outgoing(Packet.PING, () -> {}));
        return answer;
    }

    /**
     * Takes leave, so that the broker drops the last will. The broker gets a moment to hang up first, as one that sees
     * our end before it has handled the farewell sends the will after all.
     */
    public void disconnect() throws IOException, InterruptedException {
        send(Packet.DISCONNECT).await();
        try {
            loss.get(1, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException stillOpen) {
            close();
        }
    }

    /** To be called several times a second. It also keeps the connection alive. */
    public void requireAlive() throws IOException {
        long now = System.nanoTime();
        if (keepAlive > 0 && now - pingedAt >= keepAlive) {
            if (heardAt - pingedAt < 0) {
                lose(new IOException("no answer to a ping within keepAliveInterval"));
            }
            pingedAt = now;
            ping();
        }
        if (loss.isDone()) {
            throw loss.join();
        }
    }

    private int nextId() {
        lastId = lastId % 0xFFFF + 1;
        return lastId;
    }

    private Answer request(int id, byte[] packet) {
        Answer answer = new Answer();
        unanswered.put(id, answer);
        outgoing.add(new Outgoing(packet, () -> {}));
        return answer;
    }

    private Answer send(byte[] packet) {
        Answer answer = new Answer();
        outgoing.add(new Outgoing(packet, () -> answer.code.complete(0)));
        return answer;
    }

    private void lose(IOException cause) {
        loss.complete(cause);
        try {
            transport.close();
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    @Override
    public void close() {
        lose(new IOException("closed"));
    }

    /** The broker's answer to a request. */
    public final class Answer {
        private final CompletableFuture<Integer> code = new CompletableFuture<>();

        public void await() throws IOException, InterruptedException {
            await(PATIENCE, true);
        }

        private int await(Duration patience, boolean pinging) throws IOException, InterruptedException {
            long deadline = System.nanoTime() + patience.toNanos();
            while (deadline - System.nanoTime() > 0) {
                try {
                    return code.get(SLICE_MILLIS, TimeUnit.MILLISECONDS);
                } catch (ExecutionException | TimeoutException notYet) {
                    // An answer that came just before the end still counts.
                    if (loss.isDone() && !code.isDone()) {
                        throw loss.join();
                    } else if (pinging && !loss.isDone()) {
                        requireAlive();
                    }
                }
            }
            throw new SocketTimeoutException("no answer within " + patience.toSeconds() + " s");
        }
    }
}
