// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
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

    public static Storage of(Settings settings, String destination) {
        return of(
                settings.get(Setting.STORE),
                destination + "-" + settings.get(Setting.LINE),
                settings.get(Setting.STORE_MEGABYTES));
    }

    /** An empty folder means memory alone. */
    public static Storage of(String folder, String name, int megabytes) {
        return new Storage(
                folder.isEmpty() ? null : Path.of(folder, URLEncoder.encode(name, StandardCharsets.UTF_8) + ".db"),
                megabytes * MEGABYTE);
    }

    long memoryLimitBytes() {
        return Math.min(limitBytes, MOST_IN_MEMORY);
    }
}
