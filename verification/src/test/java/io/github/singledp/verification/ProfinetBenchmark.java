// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.awaitility.Awaitility.await;

import com.sun.management.OperatingSystemMXBean;
import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** The processor time of a whole JVM with one route for each of the {@link SocketGateways}, half of them in a process module. */
public final class ProfinetBenchmark {
    private static final int WARM_UP_SECONDS = 10;

    private ProfinetBenchmark() {}

    /** Arguments: the interface, the number of gateways, the seconds to measure, and the GSDML file. */
    public static void main(String[] args) throws Exception {
        int gateways = Integer.parseInt(args[1]);
        CamelContext camel = new DefaultCamelContext();
        camel.disableJMX();
        for (int number = 1; number <= gateways; number++) {
            String uri = "singledp:%d?port=profinet://%s/gw-%d&ip=192.0.2.%d&model=sbc-t&gsdml=%s&cycleTime=32ms%s"
                    .formatted(
                            number,
                            args[0],
                            number,
                            100 + number,
                            args[3],
                            number % 2 == 0 ? "" : "&module=combined&initialSetpoint=80&initialOn=true&decimals=1");
            RouteBuilder.addRoutes(camel, routes -> routes.from(uri).marshal().json());
        }
        camel.start();
        await().atMost(Duration.ofMinutes(1)).until(() -> sum(camel, status -> status.online() ? 1 : 0) == gateways);
        TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);

        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long exchanges = sum(camel, ControllerStatus::exchanges);
        long timeouts = sum(camel, ControllerStatus::timeouts);
        long processorTime = system.getProcessCpuTime();
        long start = System.nanoTime();
        int samples = Math.max(1, Integer.parseInt(args[2]) / 10);
        double load = 0;
        for (int sample = 0; sample < samples; sample++) {
            TimeUnit.SECONDS.sleep(10);
            load += system.getSystemLoadAverage() / samples;
        }
        double nanos = System.nanoTime() - start;
        System.out.printf(
                Locale.ROOT,
                "profinet: %d gateways for %.0f s, %.1f%% of a core, %.0f inputs a second, %d timeouts, %d reconnects; load average %.1f%n",
                gateways,
                nanos / 1e9,
                100 * (system.getProcessCpuTime() - processorTime) / nanos,
                (sum(camel, ControllerStatus::exchanges) - exchanges) * 1e9 / nanos,
                sum(camel, ControllerStatus::timeouts) - timeouts,
                sum(camel, ControllerStatus::reconnects),
                load);
        camel.stop();
    }

    private static long sum(CamelContext camel, ToLongFunction<ControllerStatus> counter) {
        return SingleDpComponent.controllers(camel).stream().mapToLong(counter).sum();
    }
}
