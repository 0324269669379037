// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.line.Simulation;
import io.github.singledp.internal.wiring.Wiring;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.util.IOHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the services on one computer which of them has a port. The lock of the serial port itself is not enough: it is
 * gone while an adapter is unplugged, a serial server has none, and it can only be tried by opening the port.
 */
final class PortLocks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PortLocks.class);

    /** All users share it, also where systemd gives the service a /tmp of its own. */
    private static final Path SHARED_MEMORY = Path.of("/dev/shm");

    private static final Pattern FLOCK = Pattern.compile("\\d+: FLOCK +\\w+ +WRITE (\\d+) (\\S+) .*");

    private final Map<String, FileChannel> held = new HashMap<>();

    /** The ports that only one service can use. */
    static Set<String> exclusiveAmong(Stream<Wiring> wirings) {
        return wirings.filter(wiring -> !Simulation.isNamedBy(wiring.port()))
                .filter(wiring -> !(wiring.listenOnly() && wiring.port().startsWith("tcp://")))
                .map(wiring -> nameOf(wiring.port()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Takes all of these ports, or none and says who has one. */
    synchronized Optional<String> take(Set<String> ports) {
        Set<String> before = Set.copyOf(held.keySet());
        List<String> wanted =
                ports.stream().filter(port -> !before.contains(port)).toList();
        Optional<String> obstacle = wanted.stream()
                .filter(port -> !lock(port))
                .findFirst()
                .map(port -> "another singledp has the port " + port)
                .or(() -> openedByAnother(wanted));
        if (obstacle.isPresent()) {
            keepOnly(before);
        }
        return obstacle;
    }

    private boolean lock(String port) {
        Path file = (Files.isDirectory(SHARED_MEMORY) ? SHARED_MEMORY : Path.of(System.getProperty("java.io.tmpdir")))
                .resolve("singledp-" + UUID.nameUUIDFromBytes(port.getBytes(UTF_8)) + ".lock");
        try {
            FileChannel channel = open(file);
            try {
                if (channel.tryLock() != null) {
                    held.put(port, channel);
                    return true;
                }
            } catch (OverlappingFileLockException e) {
                LOG.debug("This process has {} already", file, e);
            }
            channel.close();
            return false;
        } catch (IOException e) {
            LOG.warn("Cannot lock {} ({}), so a second singledp on {} may go unnoticed", file, e.toString(), port);
            return true;
        }
    }

    /** Links are not followed, as the device behind one changes when an adapter is plugged in again. */
    private static String nameOf(String port) {
        return port.contains("/") && !port.contains("://")
                ? Path.of(port).toAbsolutePath().normalize().toString()
                : port;
    }

    /** In a shared folder, Linux refuses CREATE for another user's file even if that exists. */
    private static FileChannel open(Path file) throws IOException {
        try {
            Files.createFile(file).toFile().setWritable(true, /* ownerOnly= */ false);
        } catch (FileAlreadyExistsException e) {
            LOG.trace("{} is there already", file, e);
        }
        return FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    }

    /**
     * Finds a singledp that has no lock file: another command, an earlier release, or one that spells the port otherwise.
     * While any port is free, the service has work to do.
     */
    private static Optional<String> openedByAnother(List<String> ports) {
        List<Optional<String>> holders = ports.stream().map(PortLocks::holderOf).toList();
        return holders.isEmpty() || holders.stream().anyMatch(Optional::isEmpty)
                ? Optional.empty()
                : holders.get(0)
                        .map(process -> "another singledp or Java program (process " + process + ") has the port "
                                + ports.get(0));
    }

    private static Optional<String> holderOf(String port) {
        try {
            Map<String, Object> file = Files.readAttributes(Path.of(port), "unix:dev,ino");
            long device = (Long) requireNonNull(file.get("dev"));
            String id = "%02x:%02x:%s"
                    .formatted((device >> 8) & 0xFFF, (device & 0xFF) | ((device >> 12) & 0xFFF00), file.get("ino"));
            for (String line : Files.readAllLines(Path.of("/proc/locks"))) {
                Matcher lock = FLOCK.matcher(line);
                if (lock.matches() && lock.group(2).equals(id) && isAnotherJava(lock.group(1))) {
                    return Optional.of(lock.group(1));
                }
            }
        } catch (IOException | IllegalArgumentException | UnsupportedOperationException e) {
            LOG.trace("The system does not tell who has {}", port, e);
        }
        return Optional.empty();
    }

    private static boolean isAnotherJava(String process) throws IOException {
        return Long.parseLong(process) != ProcessHandle.current().pid()
                && Files.readString(Path.of("/proc", process, "comm")).strip().equals("java");
    }

    synchronized void keepOnly(Set<String> ports) {
        for (String port : List.copyOf(held.keySet())) {
            if (!ports.contains(port)) {
                IOHelper.close(held.remove(port));
            }
        }
    }

    @Override
    public void close() {
        keepOnly(Set.of());
    }
}
