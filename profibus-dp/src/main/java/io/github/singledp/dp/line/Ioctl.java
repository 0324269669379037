// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Linux's ioctl, for what jSerialComm cannot read back. */
final class Ioctl {
    /** Those that share the kernel's generic request numbers and structures. */
    private static final Set<String> ARCHITECTURES = Set.of("amd64", "i386", "x86", "aarch64", "arm", "riscv64");

    private static final Path DESCRIPTORS = Path.of("/proc/self/fd");

    /** Null where it cannot be had. */
    static final @Nullable Ioctl SYSTEM = load();

    private final CFunction ioctl;

    private Ioctl(CFunction ioctl) {
        this.ioctl = ioctl;
    }

    private static @Nullable Ioctl load() {
        if (!"Linux".equals(System.getProperty("os.name")) || !ARCHITECTURES.contains(System.getProperty("os.arch"))) {
            return null;
        }
        CFunction ioctl = CFunction.named("ioctl");
        return ioctl == null ? null : new Ioctl(ioctl);
    }

    /** Uses the descriptor that this process has open on the device, since each further opening would raise RTS. */
    SerialDriver driverOf(String device) {
        int descriptor = descriptorOf(Path.of(device));
        return new SerialDriver((request, structure) -> ioctl.call(descriptor, request, structure));
    }

    /** -1 if there is none; every call then fails, as if the driver did not know it. */
    private static int descriptorOf(Path device) {
        try (DirectoryStream<Path> links = Files.newDirectoryStream(DESCRIPTORS)) {
            for (Path link : links) {
                if (pointsAt(link, device)) {
                    return Integer.parseInt(link.getFileName().toString());
                }
            }
            return -1;
        } catch (IOException noProc) {
            return -1;
        }
    }

    private static boolean pointsAt(Path link, Path device) {
        try {
            return Files.readSymbolicLink(link).equals(device);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
