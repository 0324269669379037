// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PayloadsTest {

    private static byte[] payload(boolean historical, Metric metric) {
        return Payloads.encode(0, Instant.EPOCH, List.of(metric), Instant.EPOCH, historical);
    }

    @Property(tries = 200, seed = "1")
    void aWriteKeepsItsValueUnlessItIsHistorical(@ForAll double value, @ForAll boolean historical) throws IOException {
        assertThat(Payloads.decodeCommand(payload(historical, new Metric("ü", Metric.Type.DOUBLE, value))))
                .containsExactly(new Payloads.Write("ü", historical ? null : value));
    }

    @Property(tries = 1000, seed = "1")
    void noiseIsReadOrRefusedWithAnIoException(@ForAll byte[] noise) {
        Throwable failure = catchThrowable(() -> Payloads.decodeCommand(noise));
        assertThat(failure == null || failure instanceof IOException).isTrue();
    }

    @Property(tries = 500, seed = "1")
    void aDamagedCommandIsReadOrRefusedWithAnIoException(
            @ForAll String text, @ForAll @IntRange(max = 40) int at, @ForAll byte damage) {
        byte[] payload = payload(false, new Metric("Zone 1/setpoint", Metric.Type.STRING, text));
        payload[at % payload.length] = damage;
        noiseIsReadOrRefusedWithAnIoException(payload);
    }

    @Test
    void aCommandHasASizeLimit() {
        byte[] large = payload(false, new Metric("a", Metric.Type.STRING, "x".repeat(Payloads.MOST_COMMAND_BYTES)));
        assertThatIOException().isThrownBy(() -> Payloads.decodeCommand(large)).withMessageContaining("64 KiB");
    }
}
