// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchesTest {
    @ParameterizedTest
    @CsvSource({"1, 20", "40, 15", "150, 4", "900, 1"})
    void theirSizeFollowsTheSpeedOfTheBus(long millisForEach, int largest) throws StoppedException {
        List<Integer> sizes = new ArrayList<>();
        List<Integer> heard = new ArrayList<>();
        Session session = new Session() {
            @Override
            public List<CommandResult> send(List<?> commands) {
                sizes.add(commands.size());
                return Collections.nCopies(
                        commands.size(), new CommandResult(true, null, null, null, null, null, null, null));
            }

            @Override
            public Images watch() {
                return () -> null;
            }

            @Override
            public StopRequest stop() {
                return new StopRequest();
            }

            @Override
            public void close() {}
        };

        Batches.read(
                session,
                Collections.nCopies(100, Command.read("on")),
                (index, result) -> heard.add(index),
                () -> sizes.stream()
                        .mapToLong(size -> size * millisForEach * 1_000_000)
                        .sum());

        assertThat(Collections.max(sizes)).isEqualTo(largest);
        assertThat(heard).isEqualTo(IntStream.range(0, 100).boxed().toList());
    }
}
