// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.awaitility.Awaitility.await;

import com.sun.management.OperatingSystemMXBean;
import io.github.singledp.Command;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.LineFaults;
import io.github.singledp.simulator.SimulatedController;
import java.io.BufferedReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The figures of docs/performance.md. Each case is meant for a JVM of its own. */
public final class Benchmark {
    private static final int WARM_UP_SECONDS = 5;
    private static final int WINDOW_SECONDS = 3;
    private static final int WINDOWS = 5;
    private static final int WARM_UP_CHANGES = 1000;
    private static final int MEASURED_CHANGES = 4000;
    private static final int FIRST_ADDRESS = 2;

    /** What one window of time showed. */
    private record Window(double exchangesPerSecond, double cores) {}

    private final CamelContext camel = new DefaultCamelContext();
    private final List<PtyBus> ptys = new ArrayList<>();

    private Benchmark() {
        camel.disableJMX();
    }

    public static void main(String[] args) throws Exception {
        Benchmark benchmark = new Benchmark();
        String result = switch (args[0]) {
            case "187k" -> benchmark.wire(187_500, 1, 32, 0, "ssc");
            case "500k" -> benchmark.wire(500_000, 1, 8, 0, "ssc");
            case "dead" -> benchmark.wire(187_500, 1, 8, 1, "ssc");
            case "full-bus" -> benchmark.wire(500_000, 1, 124, 0, "r4000");
            case "small-bus" -> benchmark.wire(500_000, 1, 4, 0, "r4000");
            case "one-bus" -> benchmark.wire(93_750, 1, 8, 0, "ssc");
            case "ten-buses" -> benchmark.wire(93_750, 10, 8, 0, "ssc");
            case "latency" -> benchmark.latency("0");
            case "latency-20ms" -> benchmark.latency("20ms");
            case "adapter-1ms" -> benchmark.cycleBehindLatency();
            case "held-bus" -> heldBus();
            case "soak" -> benchmark.soak();
            default -> throw new IllegalArgumentException("no case " + args[0]);
        };
        System.out.println(args[0] + ": " + result);
        benchmark.camel.stop();
    }

    private void route(String uri, Processor processor) throws Exception {
        RouteBuilder.addRoutes(
                camel, routes -> routes.from(uri).process(processor).marshal().json());
    }

    private String wire(int baudRate, int buses, int stations, int dead, String modelName) throws Exception {
        Model model = Models.named(modelName);
        int zones = model.isMultizone() ? 16 : 1;
        List<SimulatedController> devices = new ArrayList<>();
        for (int bus = 0; bus < buses; bus++) {
            PtyBus pty = new PtyBus(baudRate);
            ptys.add(pty);
            for (int station = 0; station < stations; station++) {
                SimulatedController device = pty.bus.add(FIRST_ADDRESS + station, modelName, zones);
                device.setConnected(station >= dead);
                IntStream.rangeClosed(1, zones).forEach(zone -> device.holdTemperature(zone, 80));
                devices.add(device);
                route(
                        "singledp:%d?%s&model=%s&zones=%d&cycleTime=0"
                                .formatted(FIRST_ADDRESS + station, pty.options(), modelName, zones),
                        exchange -> {});
            }
        }
        long start = System.nanoTime();
        camel.start();
        await().forever()
                .until(() -> SingleDpComponent.controllers(camel).stream()
                                .filter(ControllerStatus::online)
                                .count()
                        == (long) buses * (stations - dead));
        double takeover = (System.nanoTime() - start) / 1e9;
        TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);
        List<Window> windows = new ArrayList<>();
        while (windows.size() < WINDOWS) {
            windows.add(window());
        }
        IoLengths lengths = ModuleKind.COMBINED.lengths(model, zones);
        int bits = (lengths.outputBytes() + lengths.inputBytes() + 2 * 9) * 11 + 11 + 33;
        double rate = median(windows.stream().map(Window::exchangesPerSecond));
        return "%.1f%% of the wire limit, %.1f%% of a core, %.0f us per exchange; online after %.1f s; %d watchdog trips, %d hurried requests; %s"
                .formatted(
                        100 * rate * bits / baudRate / buses,
                        100 * median(windows.stream().map(Window::cores)),
                        1e6 * median(windows.stream().map(window -> window.cores() / window.exchangesPerSecond())),
                        takeover,
                        devices.stream()
                                .mapToLong(SimulatedController::watchdogTrips)
                                .sum(),
                        ptys.stream().mapToLong(PtyBus::hurriedRequests).sum(),
                        footprint());
    }

    private Window window() throws InterruptedException {
        long start = System.nanoTime();
        long exchanges = exchanges();
        long cpu = cpuNanos();
        TimeUnit.SECONDS.sleep(WINDOW_SECONDS);
        double elapsed = (double) (System.nanoTime() - start);
        return new Window((exchanges() - exchanges) * 1e9 / elapsed, (cpuNanos() - cpu) / elapsed);
    }

    /** The whole process but for the simulator's threads. */
    private long cpuNanos() {
        long simulator = ptys.stream()
                .mapToLong(pty -> ManagementFactory.getThreadMXBean().getThreadCpuTime(pty.thread.getId()))
                .sum();
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() - simulator;
    }

    private long exchanges() {
        return SingleDpComponent.controllers(camel).stream()
                .mapToLong(ControllerStatus::exchanges)
                .sum();
    }

    /** The cycle of eight SSC at the default baud rate, behind an adapter that delivers each reply 1 ms late. */
    private String cycleBehindLatency() throws Exception {
        int stations = 8;
        PtyBus pty = new PtyBus(93_750);
        ptys.add(pty);
        pty.bus.setFaults(new LineFaults(false, Duration.ofMillis(1), Integer.MAX_VALUE, 0, 0, 0), 0);
        for (int address = FIRST_ADDRESS; address < FIRST_ADDRESS + stations; address++) {
            pty.bus.add(address, "ssc", 1).holdTemperature(1, 80);
            route("singledp:" + address + "?" + pty.options() + "&model=ssc", exchange -> {});
        }
        camel.start();
        TimeUnit.SECONDS.sleep(2L * WARM_UP_SECONDS);
        double millis = 1000 / window().exchangesPerSecond();
        return "%.1f ms per station, %.0f ms per cycle".formatted(millis, millis * stations);
    }

    /** From launching {@code ./singledp run} to a good image of each of eight held 16-zone controllers. */
    private static String heldBus() throws Exception {
        PtyBus pty = new PtyBus(93_750);
        List<SimulatedController> devices = new ArrayList<>();
        StringBuilder routes = new StringBuilder();
        for (int address = FIRST_ADDRESS; address < FIRST_ADDRESS + 8; address++) {
            devices.add(pty.bus.add(address, "r4000", 16));
            routes.append("""
                    - from:
                        uri: "singledp:%d?%s&model=r4000&zones=16&onStop=hold"
                        steps:
                          - log: "image ${header.CamelSingleDpAddress} ${header.CamelSingleDpQuality}"
                    """.formatted(address, pty.options()));
        }
        Path file = Files.writeString(Files.createTempFile("held-bus", ".yaml"), routes);
        List<Double> seconds = new ArrayList<>();
        while (seconds.size() <= WINDOWS) {
            long start = System.nanoTime();
            Process gateway = new ProcessBuilder("./singledp", "run", file.toString())
                    .redirectErrorStream(true)
                    .start();
            try (BufferedReader log = gateway.inputReader()) {
                Set<String> good = new HashSet<>();
                while (good.size() < devices.size()) {
                    String line = log.readLine();
                    if (line.endsWith(" good")) {
                        good.add(line.substring(line.indexOf("image")));
                    }
                }
                seconds.add((System.nanoTime() - start) / 1e9);
                // Long enough to have read every setpoint.
                TimeUnit.SECONDS.sleep(3L * WARM_UP_SECONDS);
            } finally {
                gateway.destroyForcibly().waitFor();
            }
        }
        Files.delete(file);
        return "taken over in %.1f s, back after a kill in %.1f s; left data exchange %d times"
                .formatted(
                        seconds.get(0),
                        median(seconds.stream().skip(1)),
                        devices.stream()
                                .mapToLong(SimulatedController::processModuleExits)
                                .sum());
    }

    /** Every reply carries another temperature, by which the route finds the time that it was sent. */
    private String latency(String cycleTime) throws Exception {
        int values = 3000;
        PtyBus pty = new PtyBus(187_500);
        SimulatedController device = pty.bus.add(5, "ssc", 1);
        Map<Integer, Long> sentAt = new ConcurrentHashMap<>();
        AtomicInteger replies = new AtomicInteger();
        pty.onReply = reply -> {
            int tenths = replies.getAndIncrement() % values;
            device.holdTemperature(1, (tenths + 1) % values / 10.0);
            sentAt.put(tenths, System.nanoTime());
        };
        Queue<Long> delays = new ConcurrentLinkedQueue<>();
        CountDownLatch measured = new CountDownLatch(WARM_UP_CHANGES + MEASURED_CHANGES);
        route("singledp:5?" + pty.options() + "&model=ssc&interval=0&cycleTime=" + cycleTime, exchange -> {
            long now = System.nanoTime();
            for (Zone zone : exchange.getMessage().getBody(ProcessImage.class).zones()) {
                delays.add(now - sentAt.get(zone.temperature().unscaledValue().intValue()));
                measured.countDown();
            }
        });
        camel.start();
        measured.await();
        return "%s; during the warm-up %s"
                .formatted(
                        percentiles(delays.stream().skip(WARM_UP_CHANGES)),
                        percentiles(delays.stream().limit(WARM_UP_CHANGES)));
    }

    private static String percentiles(Stream<Long> delays) {
        long[] micros = delays.mapToLong(nanos -> nanos / 1000).sorted().toArray();
        return "median %d us, 99th percentile %d us"
                .formatted(micros[micros.length / 2], micros[micros.length * 99 / 100]);
    }

    /** Ten million exchanges on a line without wire time, with commands and power cycles on the way. */
    private String soak() throws Exception {
        InstantBus bus = new InstantBus();
        camel.getRegistry().bind("sim", bus);
        for (int address = FIRST_ADDRESS; address < FIRST_ADDRESS + 8; address++) {
            route(soakUri(address) + "&interval=10", exchange -> {});
        }
        camel.start();
        var commands = camel.createProducerTemplate();
        StringJoiner samples = new StringJoiner("; ");
        int round = 0;
        for (long mark : List.of(1_000_000L, 4_000_000L, 7_000_000L, 10_000_000L)) {
            for (; exchanges() < mark; round++) {
                int address = FIRST_ADDRESS + round % 8;
                commands.sendBody(
                        soakUri(address) + "&throwExceptionOnFailure=false",
                        Command.write("setpoint1", 100 + round % 97).inZone(1));
                if (round % 101 == 0) {
                    bus.controllers.add(address, "r4000", 4).powerCycle();
                }
                TimeUnit.MILLISECONDS.sleep(20);
            }
            samples.add(mark / 1_000_000 + " million: " + footprint());
        }
        return samples.toString();
    }

    private static String soakUri(int address) {
        return "singledp:" + address + "?port=sim&baudRate=12000000&model=r4000&zones=4&cycleTime=0";
    }

    private static String footprint() {
        ManagementFactory.getMemoryMXBean().gc();
        return "%.1f MB of heap, %d threads"
                .formatted(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
                        ManagementFactory.getThreadMXBean().getThreadCount());
    }

    private static double median(Stream<Double> values) {
        return values.sorted().skip(WINDOWS / 2).findFirst().orElseThrow();
    }
}
