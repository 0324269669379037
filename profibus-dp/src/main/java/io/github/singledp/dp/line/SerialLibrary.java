// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;

/**
 * Loads jSerialComm, whose native code makes the whole process ignore SIGHUP, and puts back what that signal did
 * before. Only the C library can: Java refuses to handle a SIGHUP that is ignored.
 */
final class SerialLibrary {
    private static final int SIGHUP = 1;
    /** More than a struct sigaction takes on any system. */
    private static final int ACTION_WORDS = 64;

    private static boolean loaded;

    private SerialLibrary() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        CFunction sigaction = CFunction.named("sigaction");
        long[] action = new long[ACTION_WORDS];
        CFunction restorer = sigaction != null && sigaction.call(SIGHUP, null, action) ? sigaction : null;
        try {
            SerialPort.getVersion();
        } finally {
            if (restorer != null) {
                restorer.call(SIGHUP, action, null);
            }
        }
        loaded = true;
    }
}
