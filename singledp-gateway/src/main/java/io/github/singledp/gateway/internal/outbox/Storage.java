package io.github.singledp.gateway.internal.outbox;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where an outbox keeps what must wait, and how much of it.
 *
 * @param file null to keep it in memory alone
 */
public record Storage(@Nullable Path file, long limitBytes) {
    private static final long MEGABYTE = 1_000_000;
    private static final long MOST_IN_MEMORY = 16 * MEGABYTE;

    public static final Storage MEMORY = new Storage(null, MOST_IN_MEMORY);

    /** From the user's settings. An empty folder means memory alone. */
    public static Storage of(String folder, String name, String megabytes) {
        if (!megabytes.strip().matches("[1-9]\\d{0,5}")) {
            throw new IllegalArgumentException(
                    "plant.storeMegabytes=" + megabytes + " must be a whole number from 1 to 999999");
        }
        return new Storage(
                folder.isBlank() ? null : Path.of(folder, URLEncoder.encode(name, StandardCharsets.UTF_8) + ".db"),
                Long.parseLong(megabytes.strip()) * MEGABYTE);
    }

    long memoryLimitBytes() {
        return Math.min(limitBytes, MOST_IN_MEMORY);
    }
}
