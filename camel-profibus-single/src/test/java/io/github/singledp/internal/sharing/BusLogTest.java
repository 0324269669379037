// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.wiring.Wiring;
import io.github.singledp.verification.CapturedLog;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

class BusLogTest {

    @Test
    void aBlockedLogLosesLinesAndSaysSoButHoldsNobodyUp() throws Exception {
        try (CamelContext camel = new DefaultCamelContext();
                CapturedLog captured = new CapturedLog()) {
            camel.start();
            Wiring wiring = ((Wiring.Source)
                            camel.getEndpoint("singledp:5?port=sim&model=ssc").createProducer())
                    .wiring();
            BusLog log = new BusLog(wiring, camel.getExecutorServiceManager());
            CompletableFuture<Void> gate = new CompletableFuture<>();
            AtomicInteger written = new AtomicInteger();

            log.execute(gate::join);
            for (int line = 0; line < BusLog.MOST_WAITING_LINES + 7; line++) {
                log.execute(written::incrementAndGet);
            }

            assertThat(written).hasValue(0);
            gate.complete(null);
            await().until(() -> written.get() == BusLog.MOST_WAITING_LINES);
            assertThat(captured.text()).contains("7 line(s) of the log are lost");
        }
    }
}
