// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a master needs from a GSD file.
 *
 * @param maxTsdr for each supported baud rate, the most bit times that the slave takes to reply
 * @param userPrmData the default user parameters of the device, without those of its modules
 */
public record Gsd(
        String vendor,
        String model,
        int identNumber,
        Map<Integer, Integer> maxTsdr,
        Duration minSlaveInterval,
        Bytes userPrmData,
        List<GsdModule> modules) {
    public static final int MOST_BYTES = 4 << 20;

    public Gsd {
        maxTsdr = Collections.unmodifiableMap(new TreeMap<>(maxTsdr));
        modules = List.copyOf(modules);
    }

    /** Reads a file as its vendor ships it, or throws a {@link GsdException}. */
    public static Gsd read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(in.readNBytes(MOST_BYTES + 1));
        } catch (IOException e) {
            String cause = Files.exists(file) ? "cannot be read (" + e.getMessage() + ")" : "does not exist";
            throw new GsdException("the GSD file " + file + " " + cause + "; check the path");
        } catch (GsdException e) {
            throw new GsdException(file + ": " + e.getMessage());
        }
    }

    /** Reads a file's content, or throws a {@link GsdException}. */
    public static Gsd parse(byte[] content) {
        if (content.length > MOST_BYTES) {
            throw new GsdException("larger than the 4 MiB that a GSD file may have; check that it is the right file");
        }
        return new GsdParser().parse(Statement.readAll(content));
    }

    /** The modules with these lengths, in the file's order. */
    public List<GsdModule> modulesWith(IoLengths lengths) {
        return modules.stream()
                .filter(module -> module.lengths().equals(lengths))
                .toList();
    }
}
