// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Users;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Storage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the server beside the bus, as that takes seconds, and keeps trying while its port is taken. */
final class ServerThread extends Forwarder {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.singledp.gateway");
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final CamelContext camel;
    private final ServerSettings settings;
    private final Map<String, Device> devices = new HashMap<>();
    private @Nullable Nodes nodes;

    ServerThread(CamelContext camel, ServerSettings settings) {
        super(camel, "OPC UA", Storage.MEMORY, Duration.ZERO);
        this.camel = camel;
        this.settings = settings;
    }

    synchronized Feed join(Device device) {
        Device before = devices.get(device.id);
        if (before != null && !before.makesWay) {
            throw new IllegalArgumentException("two controllers would share the OPC UA device " + device.id
                    + "; give one of them a device of its own");
        }
        device.newest = before == null ? null : before.newest;
        devices.put(device.id, device);
        if (nodes != null) {
            nodes.put(device);
        }
        return Feed.of(
                (image, kind) -> show(device, image), event -> {}, () -> leave(device), () -> device.makesWay = true);
    }

    private synchronized void show(Device device, ProcessImage image) {
        device.newest = image;
        if (nodes != null && device.equals(devices.get(device.id))) {
            nodes.show(device);
        }
    }

    private synchronized void leave(Device device) {
        if (devices.remove(device.id, device) && nodes != null) {
            nodes.remove(device.id);
        }
    }

    private synchronized void attach(@Nullable Nodes fresh) {
        nodes = fresh;
        if (fresh != null) {
            devices.values().forEach(fresh::put);
        }
    }

    @Override
    protected void forward() throws InterruptedException {
        do {
            try (Server server = new Server(
                    freeAddress(),
                    settings,
                    camel.getCamelContextExtension().getContextPlugin(Users.class),
                    log::warn)) {
                attach(server.nodes);
                server.start();
                LOG.info("OPC UA: serving {}", server.url);
                works();
                while (!isStopping()) {
                    pause(Duration.ofDays(1));
                }
            } catch (InterruptedException e) {
                throw e;
            } catch (Exception e) {
                fails(
                        e instanceof SocketException || e instanceof UnknownHostException
                                ? "cannot listen on %s:%d (%s); stop the program that has the port, or choose another opcua.port or opcua.host"
                                        .formatted(settings.host(), settings.port(), e.getMessage())
                                : "cannot start (" + e + "); check the folder opcua in plant.store");
            } finally {
                attach(null);
            }
        } while (pause(RETRY));
    }

    /** Milo would find that out only after its whole start, and would not say why. */
    private InetAddress freeAddress() throws IOException {
        InetAddress address = InetAddress.getByName(settings.host());
        new ServerSocket(settings.port(), 1, address).close();
        return address;
    }
}
