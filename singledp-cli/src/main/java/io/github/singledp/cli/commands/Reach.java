package io.github.singledp.cli.commands;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.session.ServiceSession;
import io.github.singledp.cli.session.Session;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import org.jspecify.annotations.Nullable;

/** A controller as the command line has named it, on a bus or in a service. */
interface Reach {
    int address();

    Model model();

    /** Null if nobody has told. */
    @Nullable
    Integer zones();

    /** Whether the session will do without the process image, if {@code usualModule} is asked for. */
    boolean usesParameterModule(ModuleKind usualModule);

    /** {@code leastZones} stands in for --zones; where it is null, a multizone model needs that option. */
    Session connect(ModuleKind usualModule, @Nullable Integer leastZones, StopRequest stop);

    /** The service has chosen the module, and knows the rest. */
    record InService(ServiceClient service, String id, ProcessImage image) implements Reach {
        @Override
        public int address() {
            return image.address();
        }

        @Override
        public Model model() {
            return Models.named(image.model());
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
        public boolean usesParameterModule(ModuleKind usualModule) {
            return false;
        }

        @Override
        public Session connect(ModuleKind usualModule, @Nullable Integer leastZones, StopRequest stop) {
            return new ServiceSession(service, id);
        }
    }
}
