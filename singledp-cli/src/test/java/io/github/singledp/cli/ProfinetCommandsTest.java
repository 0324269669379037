// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What needs no network. The rest runs in .ci/profinet. */
class ProfinetCommandsTest {
    private static final String FILE = """
            <ISO15745Profile><ProfileBody>
              <DeviceIdentity VendorID="0x011E" DeviceID="0x0110"><VendorName Value="Made Up"/></DeviceIdentity>
              <ApplicationProcess>
                <DeviceAccessPointList><DeviceAccessPointItem ID="head" ModuleIdentNumber="1" MinDeviceInterval="32">
                  <UseableModules><ModuleItemRef ModuleItemTarget="m" AllowedInSlots="1..4"/></UseableModules>
                </DeviceAccessPointItem></DeviceAccessPointList>
                <ModuleList><ModuleItem ID="m" ModuleIdentNumber="16"><VirtualSubmoduleList>
                  <VirtualSubmoduleItem SubmoduleIdentNumber="1">
                    <IOData><Input><DataItem DataType="Unsigned32"/></Input></IOData>
                  </VirtualSubmoduleItem>
                </VirtualSubmoduleList></ModuleItem></ModuleList>
              </ApplicationProcess>
            </ProfileBody></ISO15745Profile>
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"GSDML-A.XML", "renamed.gsd"})
    void gsdShowsAGsdmlFile(String name) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "\uFEFF" + FILE);
        assertThat(new Invocation("gsd " + file + " --json").succeeds()).isEqualToIgnoringWhitespace("""
                {"vendor": "Made Up", "vendorId": 286, "deviceId": 272,
                 "accessPoints": [{"id": "head", "name": "head", "identNumber": 1, "minCycleMicros": 1000}],
                 "modules": [{"id": "m", "name": "m", "identNumber": 16, "inputBytes": 4, "outputBytes": 0, "slots": "1..4"}]}
                """);
        assertThat(new Invocation("gsd " + file).succeeds())
                .contains("0x011E")
                .containsPattern("m +m +0x10 +0 +4 +1..4");
    }

    @Test
    void gsdNamesWhatIsWrongWithAFile() throws IOException {
        Path file = Files.writeString(folder.resolve("cut.xml"), FILE.substring(0, 200));
        assertThat(new Invocation("gsd " + file).fails()).contains("cut.xml: this is no GSDML file");
    }

    @Test
    void scanNeedsAnInterface() {
        assertThat(new Invocation("scan --port profinet://").fails()).contains("as in profinet://eth0");
    }
}
