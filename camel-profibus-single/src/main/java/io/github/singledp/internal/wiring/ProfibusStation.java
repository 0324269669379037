// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.ModuleKind;
import java.io.IOException;
import java.time.InstantSource;
import org.apache.camel.CamelContext;

/** All that it takes to run one controller on a PROFIBUS master. */
public record ProfibusStation(Wiring wiring, StationSettings settings) {

    /** Reads the GSD file, if there is one. */
    public static ProfibusStation of(Wiring wiring, CamelContext camel) throws IOException {
        return new ProfibusStation(wiring, GsdChoice.station(wiring, camel));
    }

    public MasteredController controller(Knowledge knowledge, Ticker ticker, StateLog log) {
        boolean hasParameterModule = settings.gsd() == null
                || !settings.gsd().modulesWith(ModuleKind.CHANNEL).isEmpty();
        return new MasteredController(
                wiring.controller(),
                hasParameterModule ? Access.ANY_MODULE : Access.FIXED_MODULE,
                knowledge,
                ticker,
                InstantSource.system(),
                log);
    }
}
