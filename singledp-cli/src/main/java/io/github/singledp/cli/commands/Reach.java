// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.session.ServiceSession;
import io.github.singledp.cli.session.Session;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import org.jspecify.annotations.Nullable;

/** A controller as the command line has named it, on a bus or in a service. */
interface Reach {
    int address();

    ParameterCatalog model();

    /** Null if nobody has told. */
    @Nullable
    Integer zones();

    /** Whether the session will do without the process image, if {@code usualModule} is asked for. */
    boolean usesParameterModule(ModuleChoice usualModule);

    /** {@code leastZones} stands in for --zones; where it is null, a multizone model needs that option. */
    Session connect(ModuleChoice usualModule, @Nullable Integer leastZones, StopRequest stop);

    /** The service has chosen the module, and knows the rest. */
    record InService(ServiceClient service, String id, ProcessImage image) implements Reach {
        @Override
        public int address() {
            return image.address();
        }

        @Override
        public ParameterCatalog model() {
            return new ParameterCatalog(image.model());
        }

        /** An offline image has none, and a guess could make a backup of one zone look whole. */
        @Override
        public Integer zones() {
            if (image.zones().isEmpty()) {
                throw new Failure("offline: the controller is offline: " + image.reason());
            }
            return image.zones().size();
        }

        @Override
        public boolean usesParameterModule(ModuleChoice usualModule) {
            return false;
        }

        @Override
        public Session connect(ModuleChoice usualModule, @Nullable Integer leastZones, StopRequest stop) {
            return new ServiceSession(service, id);
        }
    }
}
