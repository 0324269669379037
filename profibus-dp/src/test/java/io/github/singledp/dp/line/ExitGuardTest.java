// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPortThreadFactory;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

@ResourceLock(Pty.LOCK)
class ExitGuardTest {
    private static final Bytes LAST_TELEGRAM = Bytes.of(1, 2, 3);

    /** Never closes its port, and writes to it from a shutdown hook after jSerialComm's has ended. */
    static final class SlowShutdown {
        private SlowShutdown() {}

        public static void main(String[] args) throws IOException {
            CountDownLatch libraryHookEnded = new CountDownLatch(1);
            SerialPortThreadFactory.set(hook -> new Thread(() -> {
                try {
                    hook.run();
                } finally {
                    libraryHookEnded.countDown();
                }
            }));
            Line line = Port.of(args[0], new BaudRate(19_200), false, Executors.defaultThreadFactory())
                    .open();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    libraryHookEnded.await();
                    line.write(LAST_TELEGRAM);
                } catch (IOException | InterruptedException e) {
                    throw new IllegalStateException(e);
                }
            }));
            System.exit(0);
        }
    }

    @Test
    void thePortOutlastsTheLongestShutdownAndDoesNotHoldTheExit() throws IOException, InterruptedException {
        try (Pty pty = new Pty()) {
            Process program = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            SlowShutdown.class.getName(),
                            pty.path())
                    .start();
            try {
                assertThat(program.waitFor()).isZero();
                assertThat(new String(program.getErrorStream().readAllBytes(), StandardCharsets.UTF_8))
                        .doesNotContain("Exception");
                assertThat(pty.read(Pty.PATIENCE)).isEqualTo(LAST_TELEGRAM);
            } finally {
                program.destroyForcibly();
            }
        }
    }
}
