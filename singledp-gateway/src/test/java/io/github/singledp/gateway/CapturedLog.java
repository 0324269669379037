// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.ForkJoinWorkerThread;

/** What this thread, and those that it starts, log until it is closed. Tests that run beside it do not show. */
final class CapturedLog implements AutoCloseable {
    private static final ThreadLocal<CapturedLog> OF_THREAD = new InheritableThreadLocal<>() {
        @Override
        protected CapturedLog childValue(CapturedLog ofParent) {
            return current();
        }
    };

    static {
        System.setErr(new PrintStream(System.err, true, UTF_8) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                CapturedLog log = current();
                if (log != null) {
                    log.bytes.write(bytes, offset, length);
                }
                super.write(bytes, offset, length);
            }
        });
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Thread owner = Thread.currentThread();

    CapturedLog() {
        OF_THREAD.set(this);
    }

    /** A test that blocks may start a thread of JUnit's pool, which then runs other tests. */
    private static CapturedLog current() {
        CapturedLog log = OF_THREAD.get();
        Thread thread = Thread.currentThread();
        return log == null || (thread instanceof ForkJoinWorkerThread && !thread.equals(log.owner)) ? null : log;
    }

    String text() {
        return bytes.toString(UTF_8);
    }

    @Override
    public void close() {
        OF_THREAD.remove();
    }
}
