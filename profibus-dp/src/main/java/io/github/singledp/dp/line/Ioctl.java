package io.github.singledp.dp.line;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Linux's ioctl, for what jSerialComm cannot read back. It goes through JNA where that is on the class path, as in the
 * singledp command, and by reflection, so that other users of serial ports need not have it.
 */
final class Ioctl {
    /** Those that share the kernel's generic request numbers and structures. */
    private static final Set<String> ARCHITECTURES = Set.of("amd64", "i386", "x86", "aarch64", "arm", "riscv64");

    private static final Path DESCRIPTORS = Path.of("/proc/self/fd");

    /** Null where it cannot be had. */
    static final @Nullable Ioctl SYSTEM = load();

    private final Object function;
    private final Method invokeInt;

    private Ioctl(Object function, Method invokeInt) {
        this.function = function;
        this.invokeInt = invokeInt;
    }

    private static @Nullable Ioctl load() {
        if (!"Linux".equals(System.getProperty("os.name")) || !ARCHITECTURES.contains(System.getProperty("os.arch"))) {
            return null;
        }
        try {
            Class<?> type = Class.forName("com.sun.jna.Function");
            return new Ioctl(
                    type.getMethod("getFunction", String.class, String.class).invoke(null, "c", "ioctl"),
                    type.getMethod("invokeInt", Object[].class));
        } catch (ReflectiveOperationException | LinkageError absent) {
            return null;
        }
    }

    /** Uses the descriptor that this process has open on the device, since each further opening would raise RTS. */
    SerialDriver driverOf(String device) {
        int descriptor = descriptorOf(Path.of(device));
        return new SerialDriver((request, structure) -> call(descriptor, request, structure));
    }

    private boolean call(int descriptor, int request, int[] structure) {
        try {
            Object arguments = new Object[] {descriptor, request, structure};
            return (Integer) invokeInt.invoke(function, arguments) == 0;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("JNA cannot call ioctl", e);
        }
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
