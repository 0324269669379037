// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.check.Target;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Survey;
import io.github.singledp.service.Validation;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.SourceFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScanFileTest {
    @Test
    void theModelBehindAGatewayIsLeftToTheUser() {
        assertThat(ScanFile.profinetFile(
                        ScanForm.ROUTES, List.of("singledp:1?port=profinet://eth0/a&model=sbc-t&gsdml=FILE.xml")))
                .contains("uri: \"singledp:1?port=profinet://eth0/a&model=CHOOSE&gsdml=FILE.xml\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7 | 23 | false | uri: "singledp:5?port=\\\\\\\\.\\\\COM12&model=ssc&module=parameter&onStop=asFound"
            8 | 8  | false | For an Elotech, also add the option zones
            3 | 17 | true  | &model=CHOOSE&decimals=CHOOSE&listenOnly=true
            6 | 10 | true  | &model=CHOOSE&zones=2&listenOnly=true
            1 | 1  | false | # Station 5 is left out: its module fits none
            """)
    void statesOnlyWhatTheBusTold(int outputs, int inputs, boolean listenOnly, String expected) {
        String options = "port=\\\\.\\COM12";
        Survey.Found found = new Survey.Found(5, null, null, null, new IoLengths(outputs, inputs));
        assertThat(new ScanFile(ScanForm.ROUTES, options, listenOnly)
                        .file(List.of(ScanEntry.of(found, options, 93_750, listenOnly))))
                .contains(expected);
    }

    @Test
    void aStateWhoseDiagnosisWasMissedIsNotGuessed() {
        Survey.Found found = new Survey.Found(5, null, null, Bytes.of(0xB7), new IoLengths(8, 8));
        assertThat(ScanEntry.of(found, "port=COM3", 93_750, false).state()).isEqualTo("unknown");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/dev/ttyUSB0", "\\\\.\\COM12", "tcp://server:4001", "/dev/serial/by-id/usb-A&B_1+2, #3"})
    void thePlantFileIsValidAndHasThePortAsItWasTyped(String port) {
        String options = "port=" + Target.inUri(port) + "&baudRate=187500";
        Survey.Found found = new Survey.Found(5, null, null, null, new IoLengths(7, 23));
        String text = new ScanFile(ScanForm.PLANT, options, false)
                .file(List.of(ScanEntry.of(found, options, 187_500, false)));

        Faults faults = new Faults();
        Configuration files = Configuration.of(List.of(new SourceFile("plant.yaml", text)), null, faults);
        Validation.check(files, faults);

        assertThat(faults.lines()).isEmpty();
        assertThat(files.plant().defaults().get("port").text()).isEqualTo(port);
        assertThat(text).contains("  - {address: 5, model: ssc, module: parameter, onStop: asFound}\n");
    }

    @Test
    void inAPlantFileEachGatewayHasItsOwnPort() {
        assertThat(ScanFile.profinetFile(ScanForm.PLANT, List.of("singledp:1?port=profinet://eth0/a&model=sbc-t")))
                .contains("  - {address: 1, port: \"profinet://eth0/a\", model: CHOOSE}\n");
    }
}
