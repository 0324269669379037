// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WaitingRoomTest {
    private final WaitingRoom room = new WaitingRoom();

    @Test
    void aFloodOfManyProducersIsBoundedAndKeepsNoSwitchOffOut() {
        List<WaitingRoom.Share> flooded =
                Stream.generate(() -> room.share(256)).limit(100).toList();
        assertThat(flooded.stream().filter(share -> share.take(1 << 20)).count())
                .isEqualTo(32);

        WaitingRoom.Share quiet = room.share(256);
        assertThat(quiet.take(300)).isTrue();
        assertThat(quiet.take(300)).isFalse();

        flooded.get(0).giveBack(1 << 20);
        assertThat(quiet.take(300)).isTrue();
    }

    @Test
    void aLargerQueueSizeGivesMoreRoom() {
        WaitingRoom.Share share = room.share(4096);

        assertThat(Stream.generate(() -> share.take(1 << 20)).takeWhile(taken -> taken))
                .hasSize(64);
    }
}
