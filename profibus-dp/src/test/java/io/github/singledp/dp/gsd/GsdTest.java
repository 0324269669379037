// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GsdTest {
    private static final String FILE = """
            Text before the marker: Ident_Number = 1
            #Profibus_DP ; for the Prüfstand
            Vendor_Name = "Müller; Söhne"
            Model_Name="Test"
            IDENT_NUMBER = 0x12aB
            93.75_supp=1
            MaxTsdr_93.75=60
            1.5M_supp = 1
            maxtsdr_1.5m = 150
            12M_supp=0
            Min_Slave_Intervall=6
            Some_Future_Keyword(3) = whatever "it" is
            ExtUserPrmData=1 "Mode"
            BitArea(2-3) 2 0-3
            Prm_Text_Ref=1
            EndExtUserPrmData
            ExtUserPrmData = 2 "Offset"
            Signed16 -2 -100-100
            EndExtUserPrmData
            ExtUserPrmData=3 "Flag"
            Bit(7) 0 0,1
            EndExtUserPrmData
            Ext_User_Prm_Data_Ref(1)=1
            Ext_User_Prm_Data_Const(0)=0x01, \\ ; continued
                0xFF
            Ext_User_Prm_Data_Ref(1)=3
            Module="Image" 0x22,0x1F,\\
            0x10
            1
            Ext_Module_Prm_Data_Len=3
            Ext_User_Prm_Data_Ref(1)=2
            EndModule
            module = "Channel" 192, 7, 7
            endmodule
            """;
    private static final Gsd EXPECTED = new Gsd(
            "Müller; Söhne",
            "Test",
            0x12AB,
            Map.of(93_750, 60, 1_500_000, 150),
            Duration.ofNanos(600_000),
            Bytes.hex("01 7b"),
            List.of(
                    new GsdModule("Image", Bytes.hex("22 1f 10"), new IoLengths(3, 17), Bytes.hex("00 ff fe")),
                    new GsdModule("Channel", Bytes.hex("c0 07 07"), new IoLengths(8, 8), Bytes.EMPTY)));

    private static Gsd parse(String text) {
        return Gsd.parse(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1252", "UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE"})
    void readsEveryEncodingAndLineEnd(String charset) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            assertThat(Gsd.parse((FILE.replace("\n", lineEnd) + "\u001A").getBytes(Charset.forName(charset))))
                    .isEqualTo(EXPECTED);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            User_Prm_Data_Len=3                                                      | 00 00 00
            User_Prm_Data_Len=3~User_Prm_Data=1,0x5A                                 | 01 5a 00
            User_Prm_Data=1,2,3~Ext_User_Prm_Data_Const(1)=9                         | 01 09 03
            User_Prm_Data=1,2,3~Ext_User_Prm_Data_Const(0)=9~Module="m" 0~Ext_Module_Prm_Data_Len=2~EndModule | 09
            """)
    void combinesThePlainAndTheExtendedUserParameters(String lines, String expected) {
        assertThat(parse("#Profibus_DP\nIdent_Number=1\n" + lines.replace('~', '\n'))
                        .userPrmData())
                .isEqualTo(Bytes.hex(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0x12aB                  | 0x12345                 | line 5: expected a number from 0 to 65535
            0x22,0x1F               | 0x22,0x1G               | line 27: expected a number from 0 to 255
            192, 7, 7               | 192, 7                  | line 33: the special identifier
            "Channel" 192           | Channel 192             | line 33: expected the module's name
            endmodule               | ''                      | line 33: this Module has no EndModule
            Ref(1)=3                | Ref(1)=4                | line 26: no ExtUserPrmData
            Ref(1)=3                | Ref(237)=3              | line 26: the user parameters run past
            BitArea(2-3) 2          | BitArea(2-3) 4          | line 14: expected a number from 0 to 3
            IDENT_NUMBER            | Other                   | no Ident_Number
            '#Profibus_DP'          | <xml>                   | no PROFIBUS GSD file
            """)
    void anErrorNamesItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> parse(FILE.replace(good, bad)))
                .isInstanceOf(GsdException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesWhatIsTooLargeOrMissing(@TempDir Path folder) {
        assertThatThrownBy(() -> Gsd.parse(new byte[Gsd.MOST_BYTES + 1])).hasMessageContaining("4 MiB");
        assertThatThrownBy(() -> Gsd.read(folder.resolve("no.gsd"))).hasMessageContaining("no.gsd does not exist");
    }

    @Property(seed = "6", tries = 2000)
    void aDamagedFileIsReadOrRefusedClearly(
            @ForAll @IntRange(max = 9999) int position,
            @ForAll @IntRange(max = 20) int cut,
            @ForAll("scraps") String scrap) {
        int from = position % FILE.length();
        try {
            Gsd gsd = parse(FILE.substring(0, from) + scrap + FILE.substring(Math.min(FILE.length(), from + cut)));
            assertThat(gsd.modules())
                    .allMatch(module -> IoLengths.of(module.config()).equals(module.lengths()));
        } catch (GsdException e) {
            assertThat(e).hasMessageMatching("line \\d+: .*|.*Ident_Number.*|.*#Profibus_DP.*");
        }
    }

    @Provide
    Arbitrary<String> scraps() {
        return Arbitraries.strings().withChars("0123456789xF-,()=\"\\;\n ").ofMaxLength(12);
    }
}
