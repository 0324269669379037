// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.elotech;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual's worked examples, and every bit of its tables. */
class ElotechImageTest {
    private static Bytes encode(String model, int setpoint, Set<Switch> active, boolean store, boolean clearErrors) {
        return Models.named(model).encode(false, List.of(new ZoneOutputs(setpoint, active, store, clearErrors, null)));
    }

    private static ZoneInputs decode(String model, int status, int alarms) {
        return Models.named(model).decode(Bytes.of(0, 0, 0xFF, 0x9C, status, alarms), 1);
    }

    @ParameterizedTest
    @CsvSource({"500, 01 f4 00", "230, 00 e6 00", "1700, 06 a4 00"})
    void outputExamples(int tenths, String bytes) {
        assertThat(encode("r2400", tenths, Set.of(Switch.ON), false, false)).hasToString(bytes);
    }

    @Test
    void inputExample() {
        Bytes inputs = Bytes.hex("0000 0226 00 00 0230 00 02");
        assertThat(Models.named("r2500").decode(inputs, 1))
                .isEqualTo(new ZoneInputs(
                        Map.of(Measurement.TEMPERATURE, 550), Set.of(Switch.ON), true, false, false, List.of(), 0));
        assertThat(Models.named("r2500").decode(inputs, 2))
                .isEqualTo(new ZoneInputs(
                        Map.of(Measurement.TEMPERATURE, 560),
                        Set.of(Switch.ON),
                        true,
                        false,
                        false,
                        List.of("alarm2"),
                        0));
    }

    @Test
    void everyControlBit() {
        assertThat(encode("r2400", 0, Set.of(), false, false)).hasToString("00 00 01");
        assertThat(encode("r2400", 0, Set.of(Switch.ON, Switch.AUTOTUNING, Switch.SECOND_SETPOINT), false, true))
                .hasToString("00 00 9a");
        assertThat(encode("r4000", -1, Set.of(Switch.ON), false, false)).hasToString("ff ff 04");
        assertThat(encode("r4000", -1, Set.of(Switch.ON), true, false)).hasToString("ff ff 00");
    }

    @Test
    void everyStatusBit() {
        assertThat(decode("r4000", 0x0B, 0).active())
                .containsExactlyInAnyOrder(Switch.AUTOTUNING, Switch.SECOND_SETPOINT);
        assertThat(decode("r4000", 0x04, 0).remote()).isFalse();
        assertThat(decode("r4000", 0x20, 0).ramping()).isTrue();
        assertThat(decode("r4000", 0x90, 0).alarms()).containsExactly("autotuneError", "systemError");
        assertThat(decode("r4000", 0x00, 0).raw()).containsEntry(Measurement.TEMPERATURE, -100);
        assertThat(decode("r4000", 0x40, 0))
                .matches(zone -> zone.raw().isEmpty() && zone.alarms().equals(List.of("sensorBreak")));
    }

    @Test
    void everyAlarmBit() {
        assertThat(decode("r4000", 0, 0xFF).alarms())
                .containsExactly(
                        "alarm1",
                        "alarm2",
                        "alarm1Low",
                        "alarm2Low",
                        "restartLockout",
                        "heaterCurrent",
                        "heaterShortCircuit");
        assertThat(decode("r4000", 0, 0xFF).undefinedAlarmBits()).isEqualTo(0x04);
        assertThat(decode("r2400", 0, 0xFF).alarms()).containsExactly("alarm1", "alarm2");
        assertThat(decode("r2400", 0, 0xFF).undefinedAlarmBits()).isEqualTo(0xFC);
    }

    @Test
    void eachZoneHasItsOwnRejectionBit() {
        Bytes inputs = Bytes.of(0x80, 0x02).concat(Bytes.copyOf(new byte[64]));
        assertThat(IntStream.rangeClosed(1, 16)
                        .filter(zone ->
                                Models.named("r4000").decode(inputs, zone).setpointRejected()))
                .containsExactly(2, 16);
        assertThat(ModuleKind.COMBINED.lengths(Models.named("r4000"), 16)).isEqualTo(new IoLengths(56, 74));
    }

    @ParameterizedTest
    @CsvSource({
        "0x03, INVALID_COMMAND",
        "0x04, OUT_OF_RANGE",
        "0x05, INVALID_COMMAND",
        "0x06, READ_ONLY",
        "0x07, NOT_REMOTE",
        "0x08, UNKNOWN_PARAMETER",
        "0x09, NOT_POSSIBLE",
        "0xFE, DEVICE_ERROR",
        "0xFF, DEVICE_ERROR"
    })
    void everyErrorCodeHasItsReason(int code, Reason reason) {
        assertThat(ChannelError.of(Models.named("r2400"), code).reason()).isEqualTo(reason);
    }
}
