// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long SECOND = 1_000_000_000;
    private static final String KEY = "sim 5 ssc";

    private final History history = new History();

    private void record(int second, ProcessImage image) {
        history.record(
                List.of(new ControllerStatus("sim", 5, "ssc", image, null, Duration.ZERO, 0, 0, 0, 0, 0, 0, 0)),
                second * SECOND);
    }

    private static ProcessImage good(Map<String, Object> zone) {
        return ProcessImage.good(5, "ssc", Instant.EPOCH, List.of(JSON.convertValue(zone, Zone.class)));
    }

    @Test
    void whatTheControllerDidNotSendIsAGap() {
        record(0, null);
        record(1, good(Map.of("temperature", "215.1", "setpoint", 80)));
        record(2, ProcessImage.offline(5, "ssc", Instant.EPOCH, "no reply"));
        record(3, good(Map.of("setpoint", 0)));
        assertThat(JSON.valueToTree(history.of(KEY, 3 * SECOND)).toString())
                .isEqualTo("{\"agesMillis\":[3000,2000,1000,0],"
                        + "\"zones\":[{\"temperature\":[null,215.1,null,null],\"setpoint\":[null,80.0,null,0.0]}]}");
    }

    @Test
    void keepsTenMinutesAndOnlyOfControllersThatRun() {
        for (int second = 1; second <= 1000; second++) {
            record(second, good(Map.of("temperature", second)));
        }
        History.Trends trends = history.of(KEY, 1000 * SECOND);
        assertThat(trends.agesMillis()).hasSize(600).startsWith(599_000L).endsWith(0L);
        assertThat(trends.zones().get(0).temperature()).startsWith(401f).endsWith(1000f);

        history.record(List.of(), 1001 * SECOND);
        assertThat(history.of(KEY, 1001 * SECOND).zones()).isEmpty();
    }
}
