// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.stop;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.slf4j.LoggerFactory;

/** The signals on which Java would begin to exit. */
public enum Signal {
    HUP(1),
    INT(2),
    TERM(15);

    private final int number;

    Signal(int number) {
        this.number = number;
    }

    int exitStatus() {
        return 128 + number;
    }

    /** Each signal then runs the action on a new thread. One that is ignored, as under nohup, stays ignored. */
    public void handleWith(Runnable action) {
        install(action);
    }

    /** Java leaves an ignored signal alone, so the C library is first told to heed it again. */
    public void handleEvenIfIgnored(Runnable action) {
        boolean isIgnored = install(action);
        if (isIgnored) {
            try {
                com.sun.jna.Function.getFunction("c", "signal").invokePointer(new Object[] {number, null});
                handleWith(action);
            } catch (LinkageError e) {
                LoggerFactory.getLogger(Signal.class).warn("SIG{} stays ignored; start without nohup", name());
            }
        }
    }

    /** Returns whether the signal is ignored. */
    private boolean install(Runnable action) {
        // By reflection, as the compiler's warning about these classes cannot be suppressed.
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            var run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object before = signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name()),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(run, 0, signal)));
            return handler.getField("SIG_IGN").get(null).equals(before);
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(Signal.class).debug("This system has no SIG{} to handle", name(), e);
            return false;
        }
    }
}
