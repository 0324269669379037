package io.github.singledp.internal.control.context;

import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.Model;

/** What the stages of one controller share. */
public record Context(
        ControllerSettings settings,
        Access access,
        Memory memory,
        ReplyClock clock,
        WearGuard wear,
        Publisher publisher,
        PolledParameters polled,
        StateLog log) {
    public Model model() {
        return settings.model();
    }

    public ParameterChannel newChannel() {
        return new ParameterChannel(model(), clock);
    }

    public void warn(String message) {
        log.warn(message, clock.now());
    }

    public void offline(String reason) {
        publisher.offline(reason, clock.now());
    }
}
