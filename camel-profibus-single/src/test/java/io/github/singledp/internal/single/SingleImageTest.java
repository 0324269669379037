// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.single;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The manuals' worked examples, and every bit of their tables. */
class SingleImageTest {
    private static final Scales WHOLE_DEGREES =
            new Scales(0, Map.of(Measurement.FLOW, 1, Measurement.PRESSURE, 1, Measurement.POWER, 0));

    private static ZoneState decode(String model, String inputs) {
        return ZoneState.fromImage(
                Models.named(model), Models.named(model).decode(Bytes.hex(inputs), 1), WHOLE_DEGREES, null);
    }

    private static ZoneInputs withFlags(String model, int alarms, int status) {
        return Models.named(model).decode(Bytes.copyOf(new byte[14]).concat(Bytes.of(alarms, alarms >> 8, status)), 1);
    }

    private static Bytes encode(String model, int setpoint, Set<Switch> active, Integer external) {
        return Models.named(model)
                .encode(external != null, List.of(new ZoneOutputs(setpoint, active, false, false, external)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssc", "sbc", "sbc-t"})
    void outputExamples(String model) {
        assertThat(encode(model, 50, Set.of(Switch.ON), null)).hasToString("00 32 01");
        assertThat(encode(model, 230, Set.of(), null)).hasToString("00 e6 00");
        assertThat(WHOLE_DEGREES.degrees(150)).hasToString("150");
        assertThat(new Scales(1, Map.of()).degrees(150)).hasToString("15.0");
    }

    @Test
    void extendedOutputExample() {
        assertThat(encode("ssc", 230, Set.of(Switch.ON), 110)).hasToString("00 e6 81 00 6e 00 00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ssc   | {temperature=55, returnTemperature=50, filmTemperature=100, flow=0.0, pressure=0.0, power=0, output=-33}
            sbc-t | {temperature=55, returnTemperature=50, filmTemperature=100, flow=0.0, pressure=0.0, output=-33}
            """)
    void inputExample(String model, String measured) {
        ZoneState state = decode(model, "00 0037 0032 0000 0000 0000 0064 df 01 04 01");
        assertThat(state.measured()).hasToString(measured);
        assertThat(state.status().alarms()).containsExactly("collective", "filmTemperature");
        assertThat(List.of(
                        state.valueOf("on"),
                        state.status().remote(),
                        state.status().setpointRejected()))
                .containsExactly(true, true, false);
    }

    @Test
    void theSbcExampleKeepsItsUndefinedBitAndIgnoresItsUnusedBytes() {
        ZoneState state = decode("sbc", "00 0037 0000 0000 0000 0010 002f df 00 04 01");
        assertThat(state.measured()).hasToString("{temperature=55, output=-33}");
        assertThat(state.status().alarms()).isEmpty();
        assertThat(state.status().undefinedAlarmBits()).isEqualTo(0x0400);
    }

    @Test
    void negativeValuesAndBrokenSensors() {
        assertThat(decode("ssc", "01 ffe2 7fff 007d 0020 0009 0064 9c 00 00 00").measured())
                .hasToString("{temperature=-30, filmTemperature=100, flow=12.5, pressure=3.2, power=9, output=-100}");
        assertThat(decode("sbc", "00 0000 0000 0000 0000 0000 0000 00 00 08 00").measured())
                .hasToString("{output=0}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ssc   | collective alarm1 - pump level flow systemError autotuneError - - filmTemperature sensorBreak pressureHigh - nearlyEmpty -
            sbc-t | collective alarm1 - pump level flow systemError autotuneError - - filmTemperature sensorBreak pressureHigh - nearlyEmpty -
            sbc   | collective alarm1 - pump level flow systemError autotuneError supplyTemperature - - sensorBreak - - runningDry -
            """)
    void everyAlarmBit(String model, String names) {
        assertThat(IntStream.range(0, 16)
                        .mapToObj(bit -> withFlags(model, 1 << bit, 0))
                        .map(inputs -> inputs.undefinedAlarmBits() != 0 ? "-" : String.join("+", inputs.alarms()))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(names);
    }

    @ParameterizedTest
    @CsvSource({
        "0, ON",
        "1, COOL_DOWN",
        "2, EXTERNAL_SENSOR",
        "3, LEAK_STOP",
        "4, EVACUATING",
        "5, SECOND_SETPOINT",
        "6, AUTOTUNING"
    })
    void everyControlAndStatusBit(int bit, Switch which) {
        for (String model : List.of("ssc", "sbc", "sbc-t")) {
            boolean has = !(model.equals("sbc") && bit == 2);
            assertThat(withFlags(model, 0, 1 << bit).active()).isEqualTo(has ? Set.of(which) : Set.of());
            assertThat(encode(model, 0, Set.of(which), null).unsigned(2)).isEqualTo(has ? 1 << bit : 0);
            assertThat(withFlags(model, 0, 0x80).remote()).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({"process, 3, 17", "parameter, 8, 8", "combined, 11, 25", "extended, 7, 23", "extended-combined, 15, 31"
    })
    void moduleLengths(String module, int outputs, int inputs) {
        assertThat(Layout.fitting(Models.named("ssc"), new IoLengths(outputs, inputs)))
                .singleElement()
                .extracting(Layout::module)
                .hasToString(module);
    }
}
