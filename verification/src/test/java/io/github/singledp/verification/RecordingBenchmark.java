// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.gateway.internal.recording.Database;
import io.github.singledp.gateway.internal.recording.Recorder;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;

/** How fast a distant database is filled, and how much a memory card is written. See docs/performance.md. */
public final class RecordingBenchmark {
    private static final int ONE_WAY_MILLIS = 20;

    private RecordingBenchmark() {}

    public static void main(String[] args) throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.start();
            Path folder = Files.createTempDirectory(Path.of("verification", "target"), "recording");
            System.out.println(args[0] + ": "
                    + (args[0].equals("far-database") ? farDatabase(camel, folder) : flashWear(camel, folder)));
        }
        System.exit(0);
    }

    private static ProcessImage sample(String model, int zones) {
        Unit unit = new VirtualPlant().add(model, ModuleKind.COMBINED, zones);
        return unit.start().image();
    }

    private static ProcessImage now(ProcessImage sample, int address) {
        return ProcessImage.good(address, sample.model(), Instant.now(), sample.zones());
    }

    private static Feed toDatabase(CamelContext camel, String url, Path folder) {
        return Recorder.toDatabase(
                camel,
                Database.Url.of(camel, url, "", ""),
                Storage.of(folder.toString(), "database", 100),
                new Recorder.Source("/dev/ttyUSB0", 0, "benchmark"),
                null);
    }

    private static String farDatabase(CamelContext camel, Path folder) throws Exception {
        String url = requireNonNull(
                System.getenv("SINGLEDP_TEST_POSTGRESQL"),
                "SINGLEDP_TEST_POSTGRESQL: the JDBC URL of a database on 127.0.0.1");
        String port = url.replaceFirst(".*127.0.0.1:(\\d+).*", "$1");
        Feed feed = toDatabase(camel, url.replace(":" + port, ":" + farLink(Integer.parseInt(port))), folder);
        ProcessImage image = sample("r4000", 8);
        int images = 10_000;
        long start = System.nanoTime();
        IntStream.range(0, images).forEach(each -> feed.accept(now(image, 9), Entry.Kind.MEASUREMENT));
        while (Forwarders.of(camel).destinations().get(0).counts().waiting() > 0) {
            TimeUnit.MILLISECONDS.sleep(10);
        }
        return "%.0f images of 8 zones a second".formatted(images * 1e9 / (System.nanoTime() - start));
    }

    /** Returns a port that leads to this one, with a delay each way. */
    private static int farLink(int port) throws IOException {
        ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        inBackground(() -> {
            Socket near = server.accept();
            Socket far = new Socket(server.getInetAddress(), port);
            inBackground(() -> delay(near, far));
            return delay(far, near);
        });
        return server.getLocalPort();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A broken link shows in the recorder's log.
    private static void inBackground(Callable<?> work) {
        Executors.newSingleThreadExecutor().submit(work);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static boolean delay(Socket from, Socket to) throws IOException {
        ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
        to.setTcpNoDelay(true);
        byte[] buffer = new byte[1 << 16];
        for (int count = from.getInputStream().read(buffer);
                count > 0;
                count = from.getInputStream().read(buffer)) {
            byte[] bytes = Arrays.copyOf(buffer, count);
            later.schedule(
                    () -> {
                        to.getOutputStream().write(bytes);
                        return true;
                    },
                    ONE_WAY_MILLIS,
                    TimeUnit.MILLISECONDS);
        }
        return true;
    }

    private static String flashWear(CamelContext camel, Path folder) throws Exception {
        List<Feed> feeds = List.of(
                toDatabase(camel, "jdbc:sqlite:" + folder.resolve("singledp.db"), folder),
                Recorder.toFiles(camel, folder, new Recorder.Source("/dev/ttyUSB0", 0, ""), null));
        ProcessImage image = sample("ssc", 1);
        int warmUp = 5;
        int seconds = 60;
        long before = 0;
        long start = System.nanoTime();
        for (int second = 0; second < warmUp + seconds; second++) {
            before = second == warmUp ? bytesWritten() : before;
            IntStream.range(2, 32)
                    .forEach(
                            address -> feeds.forEach(feed -> feed.accept(now(image, address), Entry.Kind.MEASUREMENT)));
            TimeUnit.NANOSECONDS.sleep(start + TimeUnit.SECONDS.toNanos(second + 1L) - System.nanoTime());
        }
        return "%.1f GB a day".formatted((bytesWritten() - before) * (86_400.0 / seconds) / 1e9);
    }

    private static long bytesWritten() throws IOException {
        return Long.parseLong(
                Files.readString(Path.of("/proc/self/io")).replaceFirst("(?s).*\nwrite_bytes: (\\d+).*", "$1"));
    }
}
