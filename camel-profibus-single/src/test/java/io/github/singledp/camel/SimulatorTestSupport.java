// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.testing.Patience;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.Registry;
import org.apache.camel.test.junit5.CamelTestSupport;

/** A Camel context whose {@code port=sim} holds an SSC at address 5 that stays at 55 degrees. */
abstract class SimulatorTestSupport extends CamelTestSupport {
    static final String SSC = "singledp:5?port=sim&model=ssc";

    final SimulatedBus bus = new SimulatedBus();
    final SimulatedController ssc = bus.add(5, "ssc", 1);
    final Adapter adapter = new Adapter(bus);

    @Override
    protected CamelContext createCamelContext() throws Exception {
        return Patience.tolerateStalls(super.createCamelContext());
    }

    @Override
    protected void bindToRegistry(Registry registry) {
        ssc.holdTemperature(1, 55);
        registry.bind("sim", adapter);
    }

    /** Starts a route that collects the endpoint's images. */
    BlockingQueue<ProcessImage> consume(String routeId, String uri) throws Exception {
        BlockingQueue<ProcessImage> images = new LinkedBlockingQueue<>();
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from(uri)
                        .routeId(routeId)
                        .process(exchange -> images.add(exchange.getMessage().getBody(ProcessImage.class))));
        return images;
    }

    static ProcessImage next(BlockingQueue<ProcessImage> images, Predicate<ProcessImage> wanted)
            throws InterruptedException {
        ProcessImage image = images.take();
        while (!wanted.test(image)) {
            image = images.take();
        }
        return image;
    }

    ControllerStatus status() {
        return SingleDpComponent.controllers(context).get(0);
    }
}
