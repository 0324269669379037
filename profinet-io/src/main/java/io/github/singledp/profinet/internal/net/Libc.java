// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/** The socket calls of Linux, mapped directly because they run for every frame. */
final class Libc {
    static final int AF_INET = 2;
    static final int AF_PACKET = 17;
    static final int SOCK_DGRAM = 2;
    static final int SOCK_RAW = 3;
    static final int SOCK_NONBLOCK = 0x800;
    static final int SOCK_CLOEXEC = 0x80000;
    static final int SOL_SOCKET = 1;
    static final int SO_RCVBUF = 8;
    static final int SO_BINDTODEVICE = 25;

    static final int EPERM = 1;
    static final int EINTR = 4;
    static final int ENXIO = 6;
    static final int EAGAIN = 11;
    static final int EACCES = 13;
    static final int ENODEV = 19;
    static final int EAFNOSUPPORT = 97;
    static final int EADDRINUSE = 98;
    static final int ENETDOWN = 100;
    static final int ENOBUFS = 105;

    static {
        Native.register(Libc.class, Platform.C_LIBRARY_NAME);
    }

    private Libc() {}

    static int errno() {
        return Native.getLastError();
    }

    static native String strerror(int errno);

    static native int if_nametoindex(String name);

    static native int socket(int family, int type, int protocol);

    static native int setsockopt(int socket, int level, int option, byte[] value, int length);

    static native int bind(int socket, byte[] address, int addressLength);

    static native int getsockname(int socket, byte[] address, int[] addressLength);

    static native NativeLong sendto(
            int socket, byte[] data, NativeLong length, int flags, byte @Nullable [] address, int addressLength);

    static native NativeLong recvfrom(
            int socket, byte[] data, NativeLong length, int flags, byte[] address, int[] addressLength);

    static native int close(int socket);
}
