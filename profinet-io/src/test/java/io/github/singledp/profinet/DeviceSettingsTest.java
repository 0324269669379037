// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.wire.RtClass;
import io.github.singledp.profinet.internal.wire.Timing;
import io.github.singledp.profinet.simulation.GatewayFile;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceSettingsTest {
    private static final String FILE = GatewayFile.with(List.of(Bench.MODULE, Bench.OTHER_MODULE));
    private static final String TIE =
            FILE.replace("Length=\"17\"", "Length=\"2\"").replace("\"OctetString\" Length=\"3\"", "\"Unsigned16\"");

    private static DeviceSettings settings(String file, @Nullable String name, @Nullable Integer slot) {
        return settings(file, new DeviceSettings.ModuleChoice(Bench.MODULE, name, slot), 20, null);
    }

    private static DeviceSettings settings(
            String file, DeviceSettings.ModuleChoice module, int cycle, @Nullable Integer hold) {
        Gsdml gsdml = Gsdml.parse(file.getBytes(StandardCharsets.UTF_8));
        return new DeviceSettings(
                "gw", null, gsdml, module, Duration.ofMillis(cycle), hold == null ? null : Duration.ofMillis(hold));
    }

    /** A file whose modules have inputs or outputs alone, and go into the slots 1 to 9. */
    private static Configuration split(int inputs, int outputs, String names, Integer... slots) {
        String file = GatewayFile.with(Stream.of(1, 3, 8, 16, 20)
                        .flatMap(length ->
                                Stream.of(new IoLengths(0, length), new IoLengths(length == 1 ? 4 : length, 0)))
                        .toList())
                .replace("AllowedInSlots=\"1\"", "AllowedInSlots=\"1..9\"");
        DeviceSettings.Modules modules =
                new DeviceSettings.Modules(new IoLengths(outputs, inputs), names, List.of(slots));
        return new DeviceSettings(
                        "gw", null, Gsdml.parse(file.getBytes(StandardCharsets.UTF_8)), modules, Duration.ZERO, null)
                .configurations.get(0);
    }

    private static List<String> lengthsBySlot(Configuration configuration) {
        return configuration.submodules().stream()
                .filter(each -> each.slot() > 0)
                .map(each -> each.slot() + ":" + each.lengths().inputBytes() + "/"
                        + each.lengths().outputBytes())
                .toList();
    }

    @Test
    void inputsAndOutputsAreMadeUpOfTheFewestModules() {
        assertThat(lengthsBySlot(split(8, 8, null))).containsExactly("1:8/0", "2:0/8");
        assertThat(lengthsBySlot(split(25, 11, null))).containsExactly("1:16/0", "2:8/0", "3:1/0", "4:0/8", "5:0/3");
        assertThat(lengthsBySlot(split(8, 8, null, 7, 2))).containsExactly("2:0/8", "7:8/0");
        assertThat(lengthsBySlot(split(6, 4, "m262144, m3,m3"))).containsExactly("1:0/4", "2:3/0", "3:3/0");
    }

    @Test
    void listsThatDoNotFitAreRefusedWithWhatIsLacking() {
        assertThatThrownBy(() -> split(8, 5, null))
                .hasMessageContaining("add up to 5 bytes of outputs: those of their own have 3 or 4 or 8");
        assertThatThrownBy(() -> split(8, 8, null, 1)).hasMessageContaining("one slot for each");
        assertThatThrownBy(() -> split(8, 8, null, 1, 1)).hasMessageContaining("slot 1 is not free");
        assertThatThrownBy(() -> split(8, 8, "m8,m3")).hasMessageContaining("adds up to 0 bytes out, 11 in");
        assertThatThrownBy(() -> split(8, 8, "m8,x")).hasMessageContaining("names 'x'");
    }

    @Test
    void class1IsNeverProposedWithTheAdvancedStartUp() {
        String advanced = FILE.replace(
                "ObjectUUID_LocalIndex=\"7\">",
                "ObjectUUID_LocalIndex=\"7\"><ApplicationRelations StartupMode=\"Legacy;Advanced\"/>");
        assertThat(settings(advanced, null, null).configurations)
                .allMatch(each -> each.advancedStartup() == (each.rtClass() == RtClass.CLASS_2));
    }

    @Test
    void aTieOfModulesNeedsAName() {
        assertThatThrownBy(() -> settings(TIE, null, null))
                .hasMessageContainingAll("set gsdModule", "m131074", "m196625");
        assertThatThrownBy(() -> settings(TIE, "x", null)).hasMessageContaining("gsdModule=x names no module");
        assertThat(settings(TIE, "M196625", null).configurations.get(0).moduleIdent(1))
                .isEqualTo(196_625);
    }

    @Test
    void aTieOfSlotsNeedsASlotUnlessTheFileHasADefault() {
        String file = FILE.replace("AllowedInSlots=\"1\"", "AllowedInSlots=\"1..4\"");
        assertThatThrownBy(() -> settings(file, null, null))
                .hasMessageContaining("set slot to the one that holds the controller, out of 1..4");
        assertThatThrownBy(() -> settings(file, null, 5)).hasMessageContaining("slot=5 does not take the module");
        assertThat(settings(file, null, 3).configurations.get(0).slots()).containsExactly(3);
        String preset = file.replace("AllowedInSlots", "UsedInSlots=\"2\" AllowedInSlots");
        assertThat(settings(preset, null, null).configurations.get(0).slots()).containsExactly(2);
        assertThat(settings(preset, null, 4).configurations.get(0).slots()).containsExactly(4);
    }

    @Test
    void aSlotAlsoBreaksATieOfModules() {
        String file = TIE.replace("m196625\" AllowedInSlots=\"1", "m196625\" AllowedInSlots=\"2");
        assertThat(settings(file, null, 2).configurations.get(0).moduleIdent(2)).isEqualTo(196_625);
    }

    @Test
    void anotherFixedModuleIsClaimedOnlyIfItHasNoOutputs() {
        String file = FILE.replace("m196625\" AllowedInSlots=\"1", "m196625\" FixedInSlots=\"2");
        assertThat(settings(file, null, null).configurations.get(0).moduleIdent(2))
                .isZero();
        String inputsOnly = file.replace("\"OctetString\" Length=\"3\"", "\"OctetString\" Length=\"0\"");
        assertThat(settings(inputsOnly, null, null).configurations.get(0).moduleIdent(2))
                .isEqualTo(196_625);
    }

    @ParameterizedTest
    @CsvSource({"0,,8,1896", "20,,32,1888", "32,1920,32,1920", "33,200,64,192", "60000,,512,1536"})
    void theCycleIsRoundedUpAndTheHoldTimeDown(int cycle, Integer hold, long cycleMillis, long holdMillis) {
        Timing timing = settings(FILE, new DeviceSettings.ModuleChoice(Bench.MODULE, null, null), cycle, hold)
                .configurations
                .get(0)
                .timing();
        assertThat(timing.cycleNanos()).isEqualTo(cycleMillis * 1_000_000);
        assertThat(timing.holdNanos()).isEqualTo(holdMillis * 1_000_000);
    }

    @Test
    void theFileLimitsTheCycle() {
        String slow = FILE.replace("MinDeviceInterval=\"64\"", "MinDeviceInterval=\"4096\"");
        assertThat(settings(slow, null, null).configurations.get(0).timing().cycleNanos())
                .isEqualTo(128_000_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 95, 1921})
    void aHoldTimeOutOfRangeIsRefused(int hold) {
        assertThatThrownBy(() -> settings(FILE, new DeviceSettings.ModuleChoice(Bench.MODULE, null, null), 20, hold))
                .hasMessageContaining("use 96ms to 1920ms");
    }

    @Test
    void whatCannotWorkIsRefusedAtOnce() {
        DeviceSettings.ModuleChoice module = new DeviceSettings.ModuleChoice(new IoLengths(8, 8), null, null);
        assertThatThrownBy(() -> settings(FILE, module, 20, null))
                .hasMessageContaining("no module with 8 bytes out, 8 in");
        assertThatThrownBy(() ->
                        settings(FILE.replace("Index=\"77\" Length=\"3\"", "Index=\"77\" Length=\"2000\""), null, null))
                .hasMessageContaining("parameter record 77 does not fit into one Ethernet frame");
        assertThatThrownBy(() -> new DeviceSettings("gw", "gateway.example", Bench.FILE, module, Duration.ZERO, null))
                .hasMessageContaining("ip=gateway.example must be four numbers");
        assertThatThrownBy(() -> new DeviceSettings("kühler", null, Bench.FILE, module, Duration.ZERO, null))
                .hasMessageContaining("is no PROFINET station name");
    }
}
