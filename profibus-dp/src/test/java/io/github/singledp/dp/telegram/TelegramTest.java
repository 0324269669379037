// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.dp.telegram.SlaveParameters.Claim;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelegramTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10 05 01 49 4f 16                                  | 1 > 5 FDL_Status request (FC 49)
            10 01 05 03 09 16                                  | 5 > 1 reply: service not activated (FC 03)
            68 05 05 68 85 81 6d 3c 3e ed 16                   | 1 > 5 Slave_Diag request (FC 6D)
            a2 81 85 08 3e 3c 02 05 00 ff 12 34 d4 16          | 5 > 1 Slave_Diag reply (FC 08) 02 05 00 ff 12 34: ident 0x1234, no master, [Station_Not_Ready, Prm_Req]
            68 0c 0c 68 85 81 5d 3d 3e 88 c8 01 0b 12 34 00 80 16 | 1 > 5 Set_Prm request (FC 5D) 88 c8 01 0b 12 34 00: lock, ident 0x1234, watchdog 2000 ms
            68 08 08 68 85 81 7d 3e 3e 22 1f 10 50 16          | 1 > 5 Chk_Cfg request (FC 7D) 22 1f 10: 3 bytes out, 17 in
            68 06 06 68 05 01 5d 00 32 01 96 16                | 1 > 5 Data_Exchange request (FC 5D) 00 32 01
            68 07 07 68 ff 83 46 3a 3e 02 00 42 16             | 3 > 127 Global_Control request (FC 46) 02 00: Clear
            dc 03 03                                           | 3 > 3 token
            e5                                                 | short acknowledgement
            """)
    void readsDescribesAndWritesEveryFormat(String hex, String text) {
        TelegramParser parser = new TelegramParser();
        parser.feed(Bytes.hex(hex));
        Telegram telegram = parser.next();
        assertThat(TelegramText.describe(telegram)).isEqualTo(text);
        assertThat(telegram.encode()).isEqualTo(Bytes.hex(hex));
    }

    @Test
    void theFrameCountStartsAt6dAndThenAlternates() {
        assertThat(IntStream.iterate(FunctionCode.FIRST_REQUEST, FunctionCode::next)
                        .limit(4))
                .containsExactly(0x6D, 0x5D, 0x7D, 0x5D);
    }

    @Test
    void aReplyAnswersOnlyItsOwnStationAndService() {
        Frame request = Frame.request(5, 1, 0x5D, Service.DIAGNOSIS, Bytes.EMPTY);
        assertThat(request.reply(FunctionCode.DATA, Bytes.of(1)).answers(request))
                .isTrue();
        assertThat(request.reply(FunctionCode.NO_SERVICE).answers(request)).isTrue();
        assertThat(request.answers(request)).isFalse();
        for (Frame other : List.of(
                Frame.request(6, 1, 0x5D, Service.DIAGNOSIS, Bytes.EMPTY),
                Frame.request(5, 2, 0x5D, Service.DIAGNOSIS, Bytes.EMPTY),
                Frame.request(5, 1, 0x5D, Service.DATA_EXCHANGE, Bytes.EMPTY))) {
            assertThat(other.reply(FunctionCode.DATA, Bytes.of(1)).answers(request))
                    .isFalse();
        }
    }

    @Test
    void aDiagnosisNamesItsBitsAndKeepsTheVendorsBytes() {
        Diagnosis diagnosis = Diagnosis.decode(Bytes.hex("5c 0e 80 03 ab cd 02 07"));
        assertThat(diagnosis)
                .isEqualTo(new Diagnosis(
                        Set.of(
                                Flag.CONFIG_FAULT,
                                Flag.EXTENDED_DIAGNOSIS,
                                Flag.NOT_SUPPORTED,
                                Flag.PARAMETER_FAULT,
                                Flag.STATIC_DIAGNOSIS,
                                Flag.WATCHDOG_ON,
                                Flag.EXTENDED_OVERFLOW),
                        3,
                        0xABCD,
                        Bytes.of(2, 7)));
        assertThat(diagnosis.encode()).isEqualTo(Bytes.hex("5c 0e 80 03 ab cd 02 07"));
        assertThat(Diagnosis.decode(Bytes.hex("00 0c 00 03 ab"))).isNull();
    }

    @Property(seed = "2", tries = 500)
    void theWatchdogIsNeverShorterThanAskedFor(@ForAll @IntRange(min = 1, max = 650_250) int millis) {
        Bytes encoded = new SlaveParameters(Claim.LOCK, Duration.ofMillis(millis), 11, 1, Bytes.EMPTY).encode();
        assertThat(SlaveParameters.decode(encoded).watchdog().toMillis())
                .isBetween((long) millis, millis + millis / 100 + 10L);
    }
}
