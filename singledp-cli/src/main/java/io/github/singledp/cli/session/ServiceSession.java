// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A session through a running service, which stays the master of the bus. */
public record ServiceSession(ServiceClient service, String id) implements Session {
    private static final Duration HEARTBEAT = Duration.ofSeconds(10);

    @Override
    public List<CommandResult> send(List<?> commands) throws StoppedException {
        return service.send(id, commands);
    }

    /** As from a consumer with the default options, though a change of state waits for the next second too. */
    @Override
    public Images watch() {
        return new Images() {
            private @Nullable ProcessImage shown;
            private long shownAt;

            @Override
            public @Nullable ProcessImage next() {
                try {
                    stop().pause(shown == null ? Duration.ZERO : Duration.ofSeconds(1));
                    ProcessImage image = service.image(id);
                    if (shown != null
                            && contentOf(shown).equals(contentOf(image))
                            && System.nanoTime() - shownAt < HEARTBEAT.toNanos()) {
                        return null;
                    }
                    shown = image;
                    shownAt = System.nanoTime();
                    return image;
                } catch (StoppedException e) {
                    return null;
                }
            }
        };
    }

    private static List<?> contentOf(ProcessImage image) {
        return Arrays.asList(image.name(), image.reason(), image.zones());
    }

    @Override
    public StopRequest stop() {
        return service.stop();
    }

    @Override
    public void close() {}
}
