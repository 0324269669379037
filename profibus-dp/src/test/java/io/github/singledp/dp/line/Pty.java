// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import io.github.singledp.dp.Bytes;
import java.time.Duration;

/** A pseudo-terminal: the product opens {@link #path}, and the test plays the far end. */
public final class Pty implements AutoCloseable {
    /** The system reuses a name at once, so tests that open one by its name take turns. */
    static final String LOCK = "pseudo-terminals";

    /** Only bounds a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(3);

    private static final Libc LIBC = Native.load("c", Libc.class);
    private static final int READ_WRITE_NO_CONTROLLING_TTY = 0x102;
    private static final int POLL_IN = 1;

    /** The calls of the C library that are used here. */
    public interface Libc extends Library {
        int posix_openpt(int flags);

        int grantpt(int fd);

        int unlockpt(int fd);

        String ptsname(int fd);

        int open(String path, int flags);

        int poll(int[] descriptor, NativeLong count, int millis);

        NativeLong read(int fd, byte[] buffer, NativeLong count);

        NativeLong write(int fd, byte[] buffer, NativeLong count);

        int close(int fd);
    }

    private final int farEnd = LIBC.posix_openpt(READ_WRITE_NO_CONTROLLING_TTY);
    private final String path;
    /** Keeps the far end from seeing a hang-up while the product has the port closed. */
    private final int keeper;

    private boolean closed;

    public Pty() {
        if (farEnd < 0 || LIBC.grantpt(farEnd) != 0 || LIBC.unlockpt(farEnd) != 0) {
            throw new IllegalStateException("no pseudo-terminal: error " + Native.getLastError());
        }
        path = LIBC.ptsname(farEnd);
        keeper = LIBC.open(path, READ_WRITE_NO_CONTROLLING_TTY);
    }

    public String path() {
        return path;
    }

    /** Empty if nothing came in time. */
    public Bytes read(Duration timeout) {
        byte[] buffer = new byte[512];
        boolean ready = LIBC.poll(new int[] {farEnd, POLL_IN}, new NativeLong(1), (int) timeout.toMillis()) > 0;
        int count =
                ready ? LIBC.read(farEnd, buffer, new NativeLong(buffer.length)).intValue() : 0;
        return Bytes.copyOf(buffer, 0, Math.max(0, count));
    }

    public void write(Bytes bytes) {
        LIBC.write(farEnd, bytes.toArray(), new NativeLong(bytes.length()));
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            LIBC.close(keeper);
            LIBC.close(farEnd);
        }
    }
}
