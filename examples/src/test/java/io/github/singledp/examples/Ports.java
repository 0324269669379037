package io.github.singledp.examples;

import io.github.singledp.cli.runner.LoopbackPorts;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/** Ports below those that the system hands out, so that no test beside ours takes one while its server is away. */
final class Ports {
    private static final AtomicInteger NEXT =
            new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 100) * 100);

    private Ports() {}

    static int free() throws IOException {
        int port = NEXT.getAndIncrement();
        return LoopbackPorts.freePreferring(port) == port ? port : free();
    }
}
