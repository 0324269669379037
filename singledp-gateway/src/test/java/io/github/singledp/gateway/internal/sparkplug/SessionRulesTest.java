// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionRulesTest {
    private final AtomicLong newest = new AtomicLong();
    private PrimaryHost host = new PrimaryHost(newest);

    private boolean say(boolean online, int time) {
        return host.take(
                "{\"online\":%s,\"timestamp\":%s}".formatted(online, time).getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aHostsLateWillDoesNotEndItsNewSession() {
        say(true, 20);
        assertThat(say(false, 10)).isFalse();
        assertThat(host.isOnline()).isTrue();
        say(false, 20);
        assertThat(host.isOnline()).isFalse();
    }

    @Test
    void anOlderStateIsIgnoredAfterAReconnectToo() {
        say(true, 20);
        say(false, 30);
        host = new PrimaryHost(newest);

        say(true, 25);
        assertThat(host.isOnline()).isFalse();
        say(true, 30);
        assertThat(host.isOnline()).isTrue();
    }

    @Test
    void onlyANewTimestampIsANewSession() {
        say(true, 20);
        int first = host.session();
        say(true, 20);
        assertThat(host.session()).isEqualTo(first);
        say(true, 21);
        assertThat(host.session()).isNotEqualTo(first);
    }

    @Test
    void aHostThatIsBackAtOnceHasStillLeft() {
        say(false, 10);
        say(true, 20);
        assertThat(host.hasLeft()).isFalse();
        say(false, 20);
        say(true, 21);
        assertThat(host.isOnline()).isFalse();
    }

    @Test
    void bdSeqGoesOnFromTheNoteOfFormatOneAndRoundAfter255(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("bdseq-f71bf0a8-fe46-32b5-ab46-3a8bb3031f93.txt"), "254\n");
        Note note = Note.in(folder.toString(), "bdseq", "singledp/demo");

        assertThat(Stream.generate(() -> new BirthNumbers(note, new QuietLog("test")).next())
                        .limit(3))
                .containsExactly(255, 0, 1);
    }

    @Test
    void aLiveValueIsNeverOlderThanTheOneBefore() {
        LiveTime time = new LiveTime();
        assertThat(Stream.of(5, 3, 6)
                        .map(second -> time.of(Instant.ofEpochSecond(second)).getEpochSecond()))
                .containsExactly(5L, 5L, 6L);
    }
}
