package io.github.singledp.internal.control;

import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.Model;

/** What the stages of one controller share. */
record Context(
        ControllerSettings settings,
        ReplyClock clock,
        WearGuard wear,
        Publisher publisher,
        PolledParameters polled,
        StateLog log) {
    Model model() {
        return settings.model();
    }

    ParameterChannel newChannel() {
        return new ParameterChannel(model(), clock);
    }
}
