// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.elotech;

import io.github.singledp.internal.model.Bits;
import io.github.singledp.internal.model.Family;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Model.SetpointStorage;
import io.github.singledp.internal.model.ParameterTable;
import java.util.List;
import java.util.Map;

/** The R2400, R2500 and R4000. The R4000 has more alarms, and can keep a setpoint in RAM. */
public final class ElotechFamily implements Family {
    private static final Bits<String> R2000_ALARMS = new Bits<>(Map.of(0, "alarm1", 1, "alarm2"));
    private static final Bits<String> R4000_ALARMS = R2000_ALARMS.and(
            Map.of(3, "alarm1Low", 4, "alarm2Low", 5, "restartLockout", 6, "heaterCurrent", 7, "heaterShortCircuit"));

    @Override
    public List<Model> models() {
        return List.of(
                model("r2400", SetpointStorage.ALWAYS, R2000_ALARMS),
                model("r2500", SetpointStorage.ALWAYS, R2000_ALARMS),
                model("r4000", SetpointStorage.ON_REQUEST, R4000_ALARMS));
    }

    private static Model model(String name, SetpointStorage storage, Bits<String> alarms) {
        return new ElotechModel(name, ParameterTable.load(ElotechFamily.class, name), storage, alarms);
    }
}
