// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control;

import io.github.singledp.internal.control.recovery.PutBack;
import io.github.singledp.internal.control.session.ParameterSession;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.takeover.Inspection;
import io.github.singledp.internal.control.takeover.LeftAlone;
import io.github.singledp.internal.control.takeover.Takeover;
import java.util.List;
import java.util.function.Consumer;

/** The legal ways from one stage to the next, and the log of those that one controller takes. */
public final class Transitions {
    /** In place of a stage, at the start and after a loss of the station. Every stage may lead here. */
    interface Disconnected {}

    public record Transition(Class<?> from, Class<?> to, String when) {}

    public static final List<Transition> LEGAL = List.of(
            new Transition(Disconnected.class, Takeover.class, "configured"),
            new Transition(Disconnected.class, Inspection.class, "still in data exchange"),
            new Transition(Disconnected.class, ParameterSession.class, "module=parameter"),
            new Transition(Disconnected.class, ProcessSession.class, "first time behind a gateway"),
            new Transition(Disconnected.class, LeftAlone.class, "held in an unknown module"),
            new Transition(Disconnected.class, PutBack.class, "after the watchdog test of check"),
            new Transition(Takeover.class, Inspection.class, "state read, or back to a gateway's module"),
            new Transition(Takeover.class, ProcessSession.class, "state read behind a gateway"),
            new Transition(Takeover.class, Takeover.class, "state unknown"),
            new Transition(Takeover.class, PutBack.class, "a stop, with a put-back owed"),
            new Transition(Inspection.class, ProcessSession.class, "state known"),
            new Transition(Inspection.class, PutBack.class, "state in doubt, or a stop"),
            new Transition(Inspection.class, Takeover.class, "the same, in a fixed module"),
            new Transition(Inspection.class, Inspection.class, "the same, behind a gateway"),
            new Transition(Inspection.class, LeftAlone.class, "the same, found held"),
            new Transition(ProcessSession.class, PutBack.class, "a new takeover, or a stop"),
            new Transition(ProcessSession.class, Takeover.class, "the same, in a fixed module"),
            new Transition(ProcessSession.class, LeftAlone.class, "the same, found held"),
            new Transition(PutBack.class, Takeover.class, "done"),
            new Transition(PutBack.class, ParameterSession.class, "done, module=parameter"),
            new Transition(PutBack.class, ProcessSession.class, "a stop that needs the image"),
            new Transition(ParameterSession.class, ParameterSession.class, "a zone cannot be read"));

    private final Consumer<String> log;
    private Class<?> current = Disconnected.class;

    Transitions(Consumer<String> log) {
        this.log = log;
    }

    /** False from a loss until the station has been resumed or configured. Until then its module is unknown. */
    boolean isConnected() {
        return current != Disconnected.class;
    }

    void disconnect(String cause) {
        if (isConnected()) {
            pass(Disconnected.class, cause);
        }
    }

    /** Only tests fail on a way that is not listed: in a plant, that would be worse than to go on. */
    void pass(Class<?> next, String cause) {
        Class<?> from = current;
        current = next;
        String step = from.getSimpleName() + " -> " + next.getSimpleName() + ": " + cause;
        log.accept(step);
        assert next == Disconnected.class || LEGAL.stream().anyMatch(legal -> legal.from == from && legal.to == next)
                : "not a legal transition: " + step;
    }
}
