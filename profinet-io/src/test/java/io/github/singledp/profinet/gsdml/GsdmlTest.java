// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.IoLengths;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GsdmlTest {
    private static final String FILE = """
            <ISO15745Profile xmlns="urn:any"><ProfileBody>
              <DeviceIdentity VendorID="0x011E" DeviceID="0x0110"><VendorName Value="Müller"/></DeviceIdentity>
              <ApplicationProcess>
                <DeviceAccessPointList>
                  <DeviceAccessPointItem ID="head" ModuleIdentNumber="0x80000001" PhysicalSlots="0..3" FixedInSlots="0">
                    <UseableModules><ModuleItemRef ModuleItemTarget="m"/></UseableModules>
                    <SystemDefinedSubmoduleList><InterfaceSubmoduleItem SubmoduleIdentNumber="2">
                      <ApplicationRelations StartupMode="Legacy;Advanced">
                        <TimingProperties SendClock="32 64" ReductionRatio="4 8..16"/>
                      </ApplicationRelations>
                    </InterfaceSubmoduleItem></SystemDefinedSubmoduleList>
                  </DeviceAccessPointItem>
                </DeviceAccessPointList>
                <ModuleList><ModuleItem ID="m" ModuleIdentNumber="16"><ModuleInfo><Name TextId="t"/></ModuleInfo>
                  <VirtualSubmoduleList><VirtualSubmoduleItem SubmoduleIdentNumber="1" API="0x3A00" FixedInSubslots="3">
                    <IOData><Input>
                      <DataItem DataType="Float32+Unsigned8"/><DataItem DataType="OctetString" Length="3"/>
                    </Input></IOData>
                    <RecordDataList>
                      <ParameterRecordDataItem Index="5" Length="1"/>
                      <ParameterRecordDataItem Index="6" Length="4" TransferSequence="1">
                        <Const ByteOffset="0" Data="0xFF,0x0F"/><!-- fields -->
                      </ParameterRecordDataItem>
                    </RecordDataList>
                  </VirtualSubmoduleItem></VirtualSubmoduleList>
                  <UseableSubmodules><SubmoduleItemRef SubmoduleItemTarget="s" UsedInSubslots="1..2"/></UseableSubmodules>
                </ModuleItem></ModuleList>
                <SubmoduleList><SubmoduleItem ID="s" SubmoduleIdentNumber="9">
                  <IOData><Output><DataItem DataType="Integer16"/></Output></IOData>
                </SubmoduleItem></SubmoduleList>
                <ExternalTextList><PrimaryLanguage><Text TextId="t" Value="Prozess&#10;daten"/></PrimaryLanguage></ExternalTextList>
              </ApplicationProcess>
            </ProfileBody></ISO15745Profile>
            """;

    private static Gsdml parse(String text) {
        return Gsdml.parse(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void readsWhatAConnectNeeds() {
        Gsdml gsdml = parse(FILE);
        assertThat(List.of(gsdml.vendorId(), gsdml.deviceId())).containsExactly(286, 272);
        Gsdml.AccessPoint head = gsdml.accessPoints().get(0);
        assertThat(head.module().identNumber()).isEqualTo(0x8000_0001L);
        assertThat(head.module().submodules())
                .extracting(Gsdml.Submodule::subslot)
                .containsExactly(0x8000);
        assertThat(head.advancedStartup()).isTrue();
        assertThat(head.reductionRatios()).hasToString("4 8..16");
        assertThat(head.usableModules().get(0).allowedSlots()).hasToString("0..3");
        Gsdml.ModuleItem module = gsdml.modules().get(0);
        assertThat(module.name()).isEqualTo("Prozess daten");
        assertThat(module.lengths()).isEqualTo(new IoLengths(4, 8));
        assertThat(module.submodules()).extracting(Gsdml.Submodule::identNumber).containsExactly(9L, 9L, 1L);
        assertThat(module.submodules().get(2).api()).isEqualTo(0x3A00);
        assertThat(module.submodules().get(2).records())
                .extracting(Gsdml.ParameterRecord::index)
                .containsExactly(6, 5);
    }

    @ParameterizedTest
    @CsvSource({"ISO-8859-1, false", "UTF-8, true", "UTF-16, false"})
    void takesTheEncodingFromTheFile(String encoding, boolean byteOrderMark) {
        String text = (byteOrderMark ? "\uFEFF" : "") + "<?xml version=\"1.0\" encoding=\"" + encoding + "\"?>" + FILE;
        assertThat(Gsdml.parse(text.getBytes(Charset.forName(encoding))).vendor())
                .isEqualTo("Müller");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DataType="Bit" ByteOffset="0" BitOffset="2" DefaultValue="0"                    | fb 0f 00 00
            DataType="BitArea" ByteOffset="1" BitOffset="3" BitLength="3" DefaultValue="6"  | ff 37 00 00
            DataType="BitArea" ByteOffset="2" BitOffset="1" BitLength="10" DefaultValue="513" | ff 0f 04 02
            DataType="Integer16" ByteOffset="2" DefaultValue="-2"                           | ff 0f ff fe
            DataType="Unsigned32" ByteOffset="0" DefaultValue="4294967294"                  | ff ff ff fe
            DataType="Float32" ByteOffset="0" DefaultValue="1.5"                            | 3f c0 00 00
            DataType="OctetString" ByteOffset="2" Length="2" DefaultValue="0x01,0xA0"       | ff 0f 01 a0
            DataType="VisibleString" ByteOffset="2" Length="2" DefaultValue="A"             | ff 0f 41 00
            """)
    void defaultsLieOverTheConstants(String field, String data) {
        Gsdml gsdml = parse(FILE.replace("<!-- fields -->", "<Ref " + field + "/>"));
        assertThat(gsdml.modules().get(0).submodules().get(2).records().get(0).data())
                .hasToString(data);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0x011E               | 0x10000                                                   | a number from 0 to 65535 as its VendorID
            Float32+Unsigned8    | Quaternion                                                | a type of known length
            Length="3"           | Length="1500"                                             | more than a frame carries
            ModuleItemTarget="m" | ModuleItemTarget="x"                                      | the ID of a module
            1..2                 | 2..1                                                      | a list such as
            1..2                 | 0..65535                                                  | more than 50000 submodules
            Length="1"           | Length="8388608"                                          | MiB of parameter records
            <!-- fields -->      | <Ref DataType="Unsigned8" ByteOffset="4" DefaultValue="1"/> | does not fit into its record
            <!-- fields -->      | <Ref DataType="Integer8" DefaultValue="128"/>             | a value that fits
            ProfileBody          | Other                                                     | lacks ProfileBody
            </ProfileBody>       | ''                                                        | this is no GSDML file
            """)
    void aFlawIsNamed(String right, String wrong, String message) {
        assertThatThrownBy(() -> parse(FILE.replace(right, wrong)))
                .isInstanceOf(GsdmlException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aDtdIsRefused() {
        assertThatThrownBy(() -> parse("<!DOCTYPE a [<!ENTITY e \"Made Up\">]>" + FILE.replace("Müller", "&e;")))
                .isInstanceOf(GsdmlException.class)
                .hasMessageContaining("without a DTD");
    }

    @Test
    void sizeAndDepthHaveLimits() {
        assertThatThrownBy(() -> parse(FILE + " ".repeat(Gsdml.MOST_BYTES)))
                .hasMessageContaining("larger than the 8 MiB");
        assertThatThrownBy(() -> parse("<a>".repeat(100_000) + "</a>".repeat(100_000)))
                .hasMessageContaining("this is no GSDML file");
    }

    @Test
    void aMissingFileIsNamed(@TempDir Path folder) {
        assertThatThrownBy(() -> Gsdml.read(folder.resolve("a.xml")))
                .hasMessageContainingAll("there is no GSDML file", "a.xml");
    }

    @Property(tries = 200, seed = "1")
    void anyAttributeValueGivesAResultOrAGsdmlException(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> values = List.of(
                "", "0", "-1", "65535", "0xFFFFFFFF", "99999999999", "0x", "1..", "Bit", "BitArea", "Float64", "m");
        String file = FILE.replace(
                "<!-- fields -->",
                "<Ref DataType=\"Unsigned8\" ByteOffset=\"1\" BitOffset=\"1\" BitLength=\"2\" DefaultValue=\"1\"/>");
        String changed = Pattern.compile("\"[^\"]*\"")
                .matcher(file)
                .replaceAll(value -> random.nextInt(20) == 0
                        ? "\"" + values.get(random.nextInt(values.size())) + "\""
                        : value.group());
        try {
            assertThat(parse(changed).modules())
                    .singleElement()
                    .matches(module -> module.lengths().inputBytes() >= 0);
        } catch (GsdmlException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }
}
