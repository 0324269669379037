package io.github.singledp.cli.runner;

import io.github.singledp.cli.terminal.Failure;
import java.io.IOException;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;

/** An MQTT broker on loopback that stores nothing and asks for no password. */
public final class EmbeddedBroker implements AutoCloseable {
    private final EmbeddedActiveMQ server;

    private EmbeddedBroker(EmbeddedActiveMQ server) {
        this.server = server;
    }

    public static EmbeddedBroker start(int port) throws Exception {
        if (port < 1 || port > 0xFFFF || LoopbackPorts.freePreferring(port) != port) {
            throw new Failure("port " + port + " is not free for the MQTT broker; choose another with --mqtt-port");
        }
        Configuration configuration = new ConfigurationImpl()
                .setPersistenceEnabled(false)
                .setSecurityEnabled(false)
                .setJMXManagementEnabled(false)
                .setMaxDiskUsage(-1)
                .addAcceptorConfiguration("mqtt", "tcp://127.0.0.1:" + port + "?protocols=MQTT");
        return new EmbeddedBroker(
                new EmbeddedActiveMQ().setConfiguration(configuration).start());
    }

    @Override
    public void close() throws IOException {
        try {
            server.stop();
        } catch (Exception e) {
            throw new IOException("the MQTT broker did not stop", e);
        }
    }
}
