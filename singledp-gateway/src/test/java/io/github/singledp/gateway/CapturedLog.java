package io.github.singledp.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** What this thread, and those that it starts, log until it is closed. Tests that run beside it do not show. */
final class CapturedLog implements AutoCloseable {
    private static final ThreadLocal<ByteArrayOutputStream> OF_THREAD = new InheritableThreadLocal<>();

    static {
        System.setErr(new PrintStream(System.err, true, UTF_8) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                if (OF_THREAD.get() != null) {
                    OF_THREAD.get().write(bytes, offset, length);
                }
                super.write(bytes, offset, length);
            }
        });
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    CapturedLog() {
        OF_THREAD.set(bytes);
    }

    String text() {
        return bytes.toString(UTF_8);
    }

    @Override
    public void close() {
        OF_THREAD.remove();
    }
}
