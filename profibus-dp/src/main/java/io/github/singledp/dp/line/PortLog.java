// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.internal.BackgroundLog;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The warnings about one port. Each is logged once, however often the port is opened. */
final class PortLog implements Consumer<String> {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.singledp.port");

    private final Set<String> told = ConcurrentHashMap.newKeySet();

    @Override
    public void accept(String warning) {
        if (told.add(warning)) {
            BackgroundLog.SHARED.execute(() -> LOG.warn("{}", warning));
        }
    }
}
