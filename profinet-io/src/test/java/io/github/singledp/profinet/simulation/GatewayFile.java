// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The made-up GSDML file of a {@link SimulatedGateway}. Slot 1 takes any one of the modules. */
public final class GatewayFile {
    public static final int VENDOR_ID = 0x0ABC;
    public static final int DEVICE_ID = 0x0042;

    static final int HEAD = 0x20;
    static final int SLOT = 1;
    static final int RECORD_INDEX = 77;
    static final Bytes RECORD = Bytes.hex("a5 03 e8");

    private static final String FILE = """
            <?xml version="1.0" encoding="UTF-8"?>
            <ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"><ProfileBody>
              <DeviceIdentity VendorID="0x0ABC" DeviceID="0x0042"><VendorName Value="Made Up"/></DeviceIdentity>
              <ApplicationProcess>
                <DeviceAccessPointList>{heads}</DeviceAccessPointList>
                <ModuleList>{modules}</ModuleList>
              </ApplicationProcess>
            </ProfileBody></ISO15745Profile>
            """;
    private static final String ACCESS_POINT = """
            <DeviceAccessPointItem ID="head-{ident}" ModuleIdentNumber="{ident}" PhysicalSlots="0..1" FixedInSlots="0"
                MinDeviceInterval="64" ObjectUUID_LocalIndex="7">
              <UseableModules>{references}</UseableModules>
              <VirtualSubmoduleList><VirtualSubmoduleItem ID="dp" SubmoduleIdentNumber="1"><RecordDataList>
                <ParameterRecordDataItem Index="77" Length="3">
                  <Const Data="0xA5"/><Ref DataType="Unsigned16" ByteOffset="1" DefaultValue="1000"/>
                </ParameterRecordDataItem>
              </RecordDataList></VirtualSubmoduleItem></VirtualSubmoduleList>
              <SystemDefinedSubmoduleList>
                <InterfaceSubmoduleItem SubslotNumber="32768" SubmoduleIdentNumber="2"/>
                <PortSubmoduleItem SubslotNumber="32769" SubmoduleIdentNumber="3"/>
              </SystemDefinedSubmoduleList>
            </DeviceAccessPointItem>
            """;
    private static final String MODULE = """
            <ModuleItem ID="m{ident}" ModuleIdentNumber="{ident}"><VirtualSubmoduleList>
              <VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
                <Input><DataItem DataType="OctetString" Length="{in}"/></Input>
                <Output><DataItem DataType="OctetString" Length="{out}"/></Output>
              </IOData></VirtualSubmoduleItem>
            </VirtualSubmoduleList></ModuleItem>
            """;

    private GatewayFile() {}

    /** It describes a second variant of the head, as many vendors' files do. */
    public static String with(List<IoLengths> modules) {
        StringBuilder items = new StringBuilder();
        StringBuilder references = new StringBuilder();
        for (IoLengths module : modules) {
            items.append(MODULE.replace("{ident}", String.valueOf(ident(module)))
                    .replace("{in}", String.valueOf(module.inputBytes()))
                    .replace("{out}", String.valueOf(module.outputBytes())));
            references.append("<ModuleItemRef ModuleItemTarget=\"m" + ident(module) + "\" AllowedInSlots=\"1\"/>");
        }
        String heads = Stream.of(HEAD, HEAD + 1)
                .map(ident ->
                        ACCESS_POINT.replace("{ident}", String.valueOf(ident)).replace("{references}", references))
                .collect(Collectors.joining());
        return FILE.replace("{heads}", heads).replace("{modules}", items);
    }

    static int ident(IoLengths module) {
        return module.outputBytes() << 16 | module.inputBytes();
    }
}
