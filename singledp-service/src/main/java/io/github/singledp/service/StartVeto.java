// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.service.stop.StopRequest;
import org.apache.camel.CamelContext;
import org.apache.camel.StartupListener;
import org.apache.camel.VetoCamelContextStartException;
import org.apache.camel.support.LifecycleStrategySupport;

/** Keeps the routes from starting once a stop is requested, so that no controller is taken over for a moment. */
final class StartVeto extends LifecycleStrategySupport implements StartupListener {
    private final StopRequest stop;

    private StartVeto(StopRequest stop) {
        this.stop = stop;
    }

    static void install(CamelContext camel, StopRequest stop) throws Exception {
        StartVeto veto = new StartVeto(stop);
        camel.addLifecycleStrategy(veto);
        camel.addStartupListener(veto);
    }

    /** The only chance where routes are supervised. */
    @Override
    public void onContextStarting(CamelContext camel) throws VetoCamelContextStartException {
        if (stop.isRequested()) {
            throw new VetoCamelContextStartException("a signal", camel, /* rethrowException= */ false);
        }
    }

    /** Despite the name, Camel calls this just before it starts the consumers. */
    @Override
    public void onCamelContextStarted(CamelContext camel, boolean alreadyStarted)
            throws VetoCamelContextStartException {
        if (!alreadyStarted) {
            onContextStarting(camel);
        }
    }
}
