// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;

/** Sparkplug's bdSeq: one number for each CONNECT, from 0 to 255 and round again. Its note holds the last one. */
final class BirthNumbers {
    private final Note note;
    private final QuietLog log;
    private int current = -1;

    BirthNumbers(Note note, QuietLog log) {
        this.note = note;
        this.log = log;
    }

    synchronized int next() {
        if (current < 0) {
            String noted = note.read().strip();
            current = noted.matches("\\d{1,3}") ? Integer.parseInt(noted) : -1;
        }
        current = (current + 1) % 256;
        try {
            note.write(current + "\n");
        } catch (IOException e) {
            log.warn("cannot keep bdSeq for the next start (" + e + "); check plant.store and its disk");
        }
        return current;
    }

    synchronized int current() {
        return current;
    }
}
