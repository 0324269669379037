// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The parameter codes that one model knows. */
record Codes(Set<Integer> readOnly, Set<Integer> writable) {
    static final int TEMPERATURE = 0x10;
    static final int ACTIVE_SETPOINT = 0x20;
    static final int SETPOINT = 0x21;
    static final int SECOND_SETPOINT = 0x22;
    static final int LOWEST_SETPOINT = 0x2B;
    static final int HIGHEST_SETPOINT = 0x2C;
    static final int OUTPUT = 0x60;
    static final int TUNING = 0x88;
    static final int ON = 0x8F;

    private static final String SINGLE =
            "1B 21 22 2B 2C 2E 2F 34 38 40 41 42 43 46 50 51 52 53 59 5A 64 69 85 8F 90 93 94 A0 A1 A2 A7 A9 AB";
    private static final String TOUCH = " 39 3B 3E 84 8E AD AF B0 B1 B2 B3 B4 B5 B6 B7 D0 D4 D6 D7 D9 E5 E6 E7";
    private static final String ELOTECH = "18 1A 21 22 2B 2C 2D 2F 31 32 34 35 38 39 3C 3D 3E 40 41 42 43 46 47"
            + " 50 51 52 53 57 62 64 69 6A 6B 6C 6D 80 85 88 89 8B 8F 90";
    private static final Codes R2000 = of("10 11 12 1D 20 60", ELOTECH + " 3F 8E");

    static final Map<String, Codes> BY_MODEL = Map.of(
            "ssc", of("01 02 10 12 13 14 15 16 17 20 60", SINGLE + TOUCH + " 33 3A 3C 3F 87 89 A3 AC AE B8"),
            "sbc-t", of("01 02 10 12 14 15 16 20 60", SINGLE + TOUCH + " 88"),
            "sbc", of("01 10 13 20 60", SINGLE + " 36 3A 3D 80 88 8A 8B 8C 92 9C 9E 9F A8 AE"),
            "r2400", R2000,
            "r2500", R2000,
            "r4000", of("10 11 12 20 60", ELOTECH + " 1D 1E 1F 36 37 81 82 8D 9B 9C 9D"));

    private static Codes of(String readOnly, String writable) {
        return new Codes(parse(readOnly), parse(writable));
    }

    private static Set<Integer> parse(String hex) {
        Bytes codes = Bytes.hex(hex);
        return IntStream.range(0, codes.length()).mapToObj(codes::unsigned).collect(Collectors.toUnmodifiableSet());
    }

    boolean has(int code) {
        return readOnly.contains(code) || writable.contains(code);
    }
}
