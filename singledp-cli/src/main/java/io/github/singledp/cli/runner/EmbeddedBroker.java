// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.service.support.Failure;
import io.netty.handler.codec.mqtt.MqttDecoder;
import java.io.IOException;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** An MQTT broker on loopback that stores nothing and asks for no password. */
public final class EmbeddedBroker implements AutoCloseable {
    /** Above the 1 MiB of a command, so that one a little too large still gets its result. */
    private static final int MOST_PACKET_BYTES = 2 << 20;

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
        configuration.registerBrokerPlugin(new SizeLimit());
        return new EmbeddedBroker(
                new EmbeddedActiveMQ().setConfiguration(configuration).start());
    }

    /** Artemis has no setting for it: it reads up to 256 MB before it looks at a packet's size. */
    private static final class SizeLimit implements ActiveMQServerConnectionPlugin {
        @Override
        public void afterCreateConnection(RemotingConnection connection) {
            if (connection.getTransportConnection() instanceof NettyConnection netty) {
                netty.getChannel().pipeline().replace(MqttDecoder.class, null, new MqttDecoder(MOST_PACKET_BYTES));
            }
        }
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
