package io.github.singledp.gateway.internal.mqtt;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/** One connection to the broker. Every wait ends when it is lost, and it is never used again. */
final class Connection implements AutoCloseable {
    /**
     * In a clean session a broker sends nothing twice, so QoS 2 would gain nothing. It would let a later command of
     * a lower QoS overtake, and some brokers lack it.
     */
    private static final int QOS = 1;

    private static final int REFUSED = 0x80;
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private interface Request {
        void send(IMqttActionListener listener) throws MqttException;
    }

    private final CappedClient client;
    private final Set<Answer> unanswered = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Throwable loss;

    /** The receiver is called on Paho's thread, in the order of arrival, and must not block. */
    Connection(Broker broker, ScheduledExecutorService timer, BiConsumer<String, MqttMessage> receiver)
            throws IOException {
        try {
            client = new CappedClient(broker.url(), broker.clientId(), timer);
        } catch (MqttException e) {
            throw new IOException(e);
        }
        client.setCallback(new MqttCallback() {
            @Override
            public void messageArrived(String topic, MqttMessage message) {
                if (loss == null) {
                    receiver.accept(topic, message);
                }
            }

            @Override
            public void connectionLost(Throwable cause) {
                loss = cause;
                unanswered.forEach(answer -> answer.token.completeExceptionally(cause));
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {}
        });
    }

    void connect(MqttConnectOptions options) throws IOException, InterruptedException {
        // Paho tries the servers in turn, and never gives up on one that stays silent.
        int servers = options.getServerURIs() == null ? 1 : options.getServerURIs().length;
        send(listener -> client.connect(options, null, listener))
                .await(PATIENCE.plusSeconds((servers - 1L) * options.getConnectionTimeout()));
    }

    /** False if the broker refuses. */
    boolean subscribe(String topic) throws IOException, InterruptedException {
        return send(listener -> client.subscribe(topic, QOS, null, listener))
                        .await(PATIENCE)
                        .getGrantedQos()[0]
                != REFUSED;
    }

    void unsubscribe(String topic) throws IOException, InterruptedException {
        send(listener -> client.unsubscribe(topic, null, listener)).await();
    }

    Answer publish(String topic, String payload, boolean retained) throws IOException {
        return send(listener ->
                client.publish(topic, payload.getBytes(StandardCharsets.UTF_8), QOS, retained, null, listener));
    }

    /** Takes leave, so that the broker drops the last will. */
    void disconnect() throws IOException, InterruptedException {
        send(listener -> client.disconnect(0, null, listener)).await();
    }

    void requireAlive() throws IOException {
        if (loss != null) {
            throw new IOException(loss);
        }
    }

    private Answer send(Request request) throws IOException {
        Answer answer = new Answer();
        unanswered.add(answer);
        requireAlive();
        try {
            request.send(answer);
        } catch (MqttException e) {
            throw new IOException(e);
        }
        return answer;
    }

    @Override
    public void close() {
        loss = new IOException("closed");
        // Closing a TLS socket waits for a write that is stuck.
        Thread closer = new Thread(client::hangUp, "singledp-mqtt-close");
        closer.setDaemon(true);
        closer.start();
    }

    /** The broker's answer to a request. */
    final class Answer implements IMqttActionListener {
        private final CompletableFuture<IMqttToken> token = new CompletableFuture<>();

        @Override
        public void onSuccess(IMqttToken completed) {
            token.complete(completed);
        }

        @Override
        public void onFailure(IMqttToken failed, @Nullable Throwable cause) {
            token.completeExceptionally(cause != null ? cause : new IOException("the connection ended"));
        }

        void await() throws IOException, InterruptedException {
            await(PATIENCE);
        }

        private IMqttToken await(Duration patience) throws IOException, InterruptedException {
            try {
                return token.get(patience.toNanos(), TimeUnit.NANOSECONDS);
            } catch (ExecutionException e) {
                throw new IOException(e.getCause());
            } catch (TimeoutException e) {
                throw new IOException("no answer within " + patience.toSeconds() + " s");
            } finally {
                unanswered.remove(this);
            }
        }
    }
}
