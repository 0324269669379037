// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.StationObserver;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.profinet.Connection;
import io.github.singledp.profinet.DeviceSettings;
import io.github.singledp.profinet.IoController;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ethernet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;

/** The PROFINET gateways on one network interface, each with one controller behind it. */
final class ProfinetFieldbus implements Fieldbus {
    private final Ticker ticker;
    private final IoController io;
    private final CamelContext camel;
    /** The attached gateways by name, each with its option ip or an empty text. */
    private final Map<String, String> gateways = new ConcurrentHashMap<>();

    private final List<Unconnected> unconnected = new CopyOnWriteArrayList<>();

    /** Tests bind a simulated network in the registry under the interface's name, and with it their time. */
    ProfinetFieldbus(String interfaceName, CamelContext camel) {
        Ethernet.Port simulated = camel.getRegistry().lookupByNameAndType(interfaceName, Ethernet.Port.class);
        Ticker simulatedTime = simulated == null ? null : camel.getRegistry().findSingleByType(Ticker.class);
        this.ticker = Objects.requireNonNullElse(simulatedTime, Ticker.system());
        this.io = simulated != null
                ? new IoController(simulated, ticker, new Random())
                : new IoController(interfaceName, ticker);
        this.camel = camel;
    }

    @Override
    public Attachment attach(Wiring wiring, Knowledge knowledge, StateLog log) throws IOException {
        String name = ProfinetPort.parse(wiring.port()).stationName();
        Gsdml gsdml = gsdml(wiring);
        DeviceSettings device = device(name, gsdml, wiring);
        MasteredController controller = new MasteredController(
                wiring.controller(), Access.GATEWAY, knowledge, ticker, InstantSource.system(), log);
        claim(name, wiring);
        List<String> unstated = unstated(wiring.controller());
        if (unstated.isEmpty()) {
            return new Connected(
                    name,
                    controller,
                    io.connect(device, new GatewayHandler(controller, device, detour(name, gsdml, wiring), log)));
        }
        Unconnected attachment = new Unconnected(
                name,
                controller,
                "module=%s is not connected: through a gateway, its outputs take effect before the controller's state can be read. State %s, or use module=parameter"
                        .formatted(wiring.controller().layout().module(), String.join(" and ", unstated)));
        unconnected.add(attachment);
        return attachment;
    }

    /** Two gateways that probe for one address at the same time would both find it free. */
    private synchronized void claim(String name, Wiring wiring) {
        String ip = Objects.toString(wiring.ip(), "");
        if (gateways.containsKey(name)) {
            throw new IllegalArgumentException(
                    "port=" + wiring.port()
                            + " has a controller already, and a gateway serves only one; give its endpoints the same address and slot");
        }
        if (!ip.isEmpty() && gateways.containsValue(ip)) {
            throw new IllegalArgumentException(
                    "ip=" + ip + " on port=" + wiring.port() + " is meant for another gateway too; give each its own");
        }
        gateways.put(name, ip);
    }

    /** Null unless the file has a parameter module for the place of the process module. */
    private static @Nullable DeviceSettings detour(String name, Gsdml gsdml, Wiring wiring) {
        try {
            return wiring.controller().layout().module().hasImage()
                    ? settings(
                            name, gsdml, new DeviceSettings.Modules(ModuleKind.CHANNEL, null, wiring.slots()), wiring)
                    : null;
        } catch (IllegalArgumentException lacking) {
            return null;
        }
    }

    private static DeviceSettings settings(String name, Gsdml gsdml, DeviceSettings.Modules modules, Wiring wiring) {
        return new DeviceSettings(
                name,
                wiring.ip(),
                gsdml,
                modules,
                wiring.bus().cycleTime(),
                wiring.bus().watchdog());
    }

    private Gsdml gsdml(Wiring wiring) throws IOException {
        String file = wiring.gsdml();
        if (file == null || file.isBlank()) {
            throw new IllegalArgumentException(
                    "port=" + wiring.port() + " needs the option gsdml, with the path of the gateway's GSDML file");
        }
        return read(file);
    }

    private static DeviceSettings device(String name, Gsdml gsdml, Wiring wiring) {
        try {
            return settings(
                    name,
                    gsdml,
                    new DeviceSettings.Modules(
                            wiring.controller().layout().lengths(), wiring.gsdModule(), wiring.slots()),
                    wiring);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "model=%s with module=%s and gsdml=%s: %s"
                            .formatted(
                                    wiring.controller().model().name(),
                                    wiring.controller().layout().module(),
                                    wiring.gsdml(),
                                    e.getMessage()),
                    e);
        }
    }

    private Gsdml read(String file) throws IOException {
        if (!file.startsWith("classpath:")) {
            return Gsdml.read(Path.of(file));
        }
        try (InputStream in = ResourceHelper.resolveMandatoryResourceAsInputStream(camel, file)) {
            return Gsdml.parse(in.readNBytes(Gsdml.MOST_BYTES + 1));
        }
    }

    /** The options without which the first process outputs would be a guess. */
    private static List<String> unstated(ControllerSettings settings) {
        List<String> names = new ArrayList<>();
        if (settings.layout().module().hasImage()) {
            if (settings.initial().setpoint() == null) {
                names.add("initialSetpoint");
            }
            if (settings.initial().on() == null) {
                names.add("initialOn");
            }
            if (settings.scalesWithoutReading() == null) {
                names.add("decimals");
            }
        }
        return names;
    }

    @Override
    public void step() {
        unconnected.forEach(attachment -> attachment.step(ticker.nanos()));
        io.step();
    }

    @Override
    public void close() {
        io.close();
    }

    private abstract class Attached implements Attachment {
        final MasteredController controller;
        private final String name;

        Attached(String name, MasteredController controller) {
            this.name = name;
            this.controller = controller;
        }

        @Override
        public final Controller controller() {
            return controller;
        }

        @Override
        public final StationObserver observer() {
            return controller;
        }

        @Override
        public final CompletableFuture<Void> detach() {
            gateways.remove(name);
            return release();
        }

        abstract CompletableFuture<Void> release();
    }

    private final class Connected extends Attached {
        private final Connection connection;

        Connected(String name, MasteredController controller, Connection connection) {
            super(name, controller);
            this.connection = connection;
        }

        @Override
        public Statistics statistics() {
            return new Statistics(
                    connection.diagnosis(),
                    connection.cycleTime(),
                    connection.exchanges(),
                    connection.retries(),
                    connection.timeouts(),
                    connection.damaged());
        }

        @Override
        CompletableFuture<Void> release() {
            return connection.release();
        }
    }

    /** A controller that stays offline, and for which nothing is sent. */
    private final class Unconnected extends Attached {
        private final Fault fault;

        Unconnected(String name, MasteredController controller, String reason) {
            super(name, controller);
            this.fault = new Fault(Fault.Kind.NOT_POLLED, reason);
        }

        void step(long now) {
            if (controller.publisher().offlineReason() == null) {
                controller.lost(fault, now);
            }
            controller.tick(now);
        }

        @Override
        public Statistics statistics() {
            return new Statistics(null, Duration.ZERO, 0, 0, 0, 0);
        }

        @Override
        CompletableFuture<Void> release() {
            unconnected.remove(this);
            return CompletableFuture.completedFuture(null);
        }
    }
}
