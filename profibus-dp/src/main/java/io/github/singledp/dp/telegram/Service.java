// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a master can ask of a slave. {@link #toString} gives the standard's name. */
public enum Service {
    DATA_EXCHANGE("Data_Exchange", Frame.NO_SAP),
    FDL_STATUS("FDL_Status", Frame.NO_SAP),
    SET_SLAVE_ADDRESS("Set_Slave_Add", 55),
    READ_INPUTS("Rd_Inp", 56),
    READ_OUTPUTS("Rd_Outp", 57),
    GLOBAL_CONTROL("Global_Control", 58),
    GET_CONFIG("Get_Cfg", 59),
    DIAGNOSIS("Slave_Diag", 60),
    SET_PARAMETERS("Set_Prm", 61),
    CHECK_CONFIG("Chk_Cfg", 62);

    private static final List<Service> ALL = List.of(values());

    private final String standardName;
    private final int sap;

    Service(String standardName, int sap) {
        this.standardName = standardName;
        this.sap = sap;
    }

    int sap() {
        return sap;
    }

    static @Nullable Service atSap(int sap) {
        for (Service service : ALL) {
            if (service.sap == sap) {
                return service;
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return standardName;
    }
}
