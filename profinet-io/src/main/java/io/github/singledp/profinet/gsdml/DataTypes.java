// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import java.util.List;
import java.util.Map;

/** The lengths of GSDML's data types. */
final class DataTypes {
    private static final Map<Integer, List<String>> BY_LENGTH = Map.of(
            1, List.of("Boolean", "Integer8", "Unsigned8"),
            2,
                    List.of(
                            "Integer16",
                            "Unsigned16",
                            "Unsigned8+Unsigned8",
                            "N2",
                            "V2",
                            "L2",
                            "R2",
                            "T2",
                            "D2",
                            "E2",
                            "X2",
                            "Unipolar2.16",
                            "Unsigned16_S",
                            "Integer16_S",
                            "Unsigned8_S"),
            3, List.of("OctetString2+Unsigned8"),
            4,
                    List.of(
                            "Integer32",
                            "Unsigned32",
                            "Float32",
                            "N4",
                            "T4",
                            "C4",
                            "X4",
                            "F_MessageTrailer4Byte",
                            "TimeOfDay without date indication",
                            "TimeDifference without date indication"),
            5, List.of("Float32+Unsigned8", "Float32+Status8", "F_MessageTrailer5Byte"),
            6, List.of("TimeOfDay with date indication", "TimeDifference with date indication"),
            7, List.of("Date"),
            8,
                    List.of(
                            "Integer64",
                            "Unsigned64",
                            "Float64",
                            "NetworkTime",
                            "NetworkTimeDifference",
                            "TimeStampDifferenceShort"),
            12, List.of("TimeStamp", "TimeStampDifference"));

    private DataTypes() {}

    /** The bytes of an element with a DataType. Strings state their own length. */
    static int length(XmlElement item) {
        String type = item.text("DataType");
        for (Map.Entry<Integer, List<String>> types : BY_LENGTH.entrySet()) {
            if (types.getValue().contains(type)) {
                return types.getKey();
            }
        }
        if (!item.has("Length")) {
            throw item.bad("DataType", "a type of known length");
        }
        return item.unsigned16("Length");
    }
}
