package io.github.singledp.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Survey;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanRoutesTest {
    @Test
    void theModelBehindAGatewayIsLeftToTheUser() {
        assertThat(ScanRoutes.profinetFile(List.of("singledp:1?port=profinet://eth0/a&model=sbc-t&gsdml=FILE.xml")))
                .contains("uri: \"singledp:1?port=profinet://eth0/a&model=CHOOSE&gsdml=FILE.xml\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7 | 23 | false | uri: "singledp:5?port=\\\\\\\\.\\\\COM12&model=ssc&module=parameter&onStop=asFound"
            8 | 8  | false | For an Elotech, also add &zones=
            3 | 17 | true  | &model=CHOOSE&decimals=CHOOSE&listenOnly=true
            6 | 10 | true  | &model=CHOOSE&zones=2&listenOnly=true
            1 | 1  | false | # Station 5 has no route: its module fits none
            """)
    void statesOnlyWhatTheBusTold(int outputs, int inputs, boolean listenOnly, String expected) {
        String options = "port=\\\\.\\COM12";
        Survey.Found found = new Survey.Found(5, null, null, null, new IoLengths(outputs, inputs));
        assertThat(new ScanRoutes(options, listenOnly).file(List.of(ScanEntry.of(found, options, 93_750, listenOnly))))
                .contains(expected);
    }

    @Test
    void aStateWhoseDiagnosisWasMissedIsNotGuessed() {
        Survey.Found found = new Survey.Found(5, null, null, Bytes.of(0xB7), new IoLengths(8, 8));
        assertThat(ScanEntry.of(found, "port=COM3", 93_750, false).state()).isEqualTo("unknown");
    }
}
