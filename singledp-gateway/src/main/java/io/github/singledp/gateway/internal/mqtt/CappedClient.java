package io.github.singledp.gateway.internal.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.ScheduledExecutorPingSender;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.slf4j.LoggerFactory;

/** Paho's client for one connection, safe from huge messages and from a clock that is set back. */
final class CappedClient extends MqttAsyncClient {
    /**
     * Room for the longest topic and for more than the 1 MiB that a command may have. So the component refuses a
     * message that was cut, for its size, and never runs the start of one.
     */
    private static final int MOST_PACKET_BYTES = (1 << 20) + (1 << 17);

    private volatile List<NetworkModule> sockets = List.of();
    private volatile boolean hungUp;

    CappedClient(String url, String clientId, ScheduledExecutorService timer) throws MqttException {
        // The default ping sender is a java.util.Timer, which goes by the wall clock.
        super(url, clientId, new MemoryPersistence(), new ScheduledExecutorPingSender(timer));
    }

    @Override
    protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options) throws MqttException {
        sockets = Arrays.stream(super.createNetworkModules(address, options))
                .<NetworkModule>map(CappedSocket::new)
                .toList();
        return sockets.toArray(NetworkModule[]::new);
    }

    /** Closes the socket, in whatever state, and Paho's threads end. Paho itself cannot while it connects. */
    void hangUp() {
        hungUp = true;
        for (NetworkModule socket : sockets) {
            try {
                socket.stop();
            } catch (IOException e) {
                LoggerFactory.getLogger(CappedClient.class).debug("Closing {}", socket.getServerURI(), e);
            }
        }
    }

    private final class CappedSocket implements NetworkModule {
        private final NetworkModule socket;

        CappedSocket(NetworkModule socket) {
            this.socket = socket;
        }

        @Override
        public void start() throws IOException, MqttException {
            // After a failure Paho tries the next server, unasked.
            if (!hungUp) {
                socket.start();
            }
            if (hungUp) {
                throw new IOException("no longer wanted");
            }
        }

        @Override
        public InputStream getInputStream() throws IOException {
            return new PacketCap(socket.getInputStream(), MOST_PACKET_BYTES);
        }

        @Override
        public OutputStream getOutputStream() throws IOException {
            return socket.getOutputStream();
        }

        @Override
        public void stop() throws IOException {
            socket.stop();
        }

        @Override
        public String getServerURI() {
            return socket.getServerURI();
        }
    }
}
