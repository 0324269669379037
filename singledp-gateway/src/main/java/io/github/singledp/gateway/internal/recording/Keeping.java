// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long records are kept.
 *
 * @param storeFolder where jumps of the clock are remembered; empty for nowhere
 */
public record Keeping(Duration time, String storeFolder) {

    /** Null if they are kept for good. */
    public static @Nullable Keeping of(Settings settings) {
        return settings.stated(Setting.KEEP_DAYS)
                .map(days -> new Keeping(Duration.ofDays(days), settings.get(Setting.STORE)))
                .orElse(null);
    }
}
