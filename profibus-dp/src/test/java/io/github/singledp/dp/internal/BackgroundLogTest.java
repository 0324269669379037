// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackgroundLogTest {
    @Test
    void itsThreadEndsByItself() throws InterruptedException {
        BlockingQueue<Thread> writers = new LinkedBlockingQueue<>();
        new BackgroundLog(2, count -> {}).execute(() -> writers.add(Thread.currentThread()));
        Thread writer = writers.take();
        writer.join(180_000);
        assertThat(writer.isAlive()).isFalse();
    }

    @Test
    void behindABlockedLogItKeepsTheFirstLinesInOrderAndCountsTheRest() throws InterruptedException {
        BlockingQueue<String> lines = new LinkedBlockingQueue<>();
        BackgroundLog log = new BackgroundLog(2, count -> lines.add("dropped " + count));
        Semaphore pipe = new Semaphore(0);
        log.execute(pipe::acquireUninterruptibly);
        IntStream.range(0, 1000).forEach(number -> log.execute(() -> lines.add("line " + number)));
        pipe.release();
        assertThat(List.of(lines.take(), lines.take(), lines.take()))
                .containsExactly("dropped 998", "line 0", "line 1");
    }
}
