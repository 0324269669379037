<?xml version="1.0" encoding="UTF-8"?>
<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile"><ProfileBody>
  <DeviceIdentity VendorID="0x0ABC" DeviceID="0x0042"><VendorName Value="Made Up"/></DeviceIdentity>
  <ApplicationProcess>
    <DeviceAccessPointList><DeviceAccessPointItem ID="head-32" ModuleIdentNumber="32" PhysicalSlots="0..1" FixedInSlots="0"
    MinDeviceInterval="64" ObjectUUID_LocalIndex="7">
  <UseableModules><ModuleItemRef ModuleItemTarget="m196625" AllowedInSlots="1"/><ModuleItemRef ModuleItemTarget="m524296" AllowedInSlots="1"/><ModuleItemRef ModuleItemTarget="m720921" AllowedInSlots="1"/></UseableModules>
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
<DeviceAccessPointItem ID="head-33" ModuleIdentNumber="33" PhysicalSlots="0..1" FixedInSlots="0"
    MinDeviceInterval="64" ObjectUUID_LocalIndex="7">
  <UseableModules><ModuleItemRef ModuleItemTarget="m196625" AllowedInSlots="1"/><ModuleItemRef ModuleItemTarget="m524296" AllowedInSlots="1"/><ModuleItemRef ModuleItemTarget="m720921" AllowedInSlots="1"/></UseableModules>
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
</DeviceAccessPointList>
    <ModuleList><ModuleItem ID="m196625" ModuleIdentNumber="196625"><VirtualSubmoduleList>
  <VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
    <Input><DataItem DataType="OctetString" Length="17"/></Input>
    <Output><DataItem DataType="OctetString" Length="3"/></Output>
  </IOData></VirtualSubmoduleItem>
</VirtualSubmoduleList></ModuleItem>
<ModuleItem ID="m524296" ModuleIdentNumber="524296"><VirtualSubmoduleList>
  <VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
    <Input><DataItem DataType="OctetString" Length="8"/></Input>
    <Output><DataItem DataType="OctetString" Length="8"/></Output>
  </IOData></VirtualSubmoduleItem>
</VirtualSubmoduleList></ModuleItem>
<ModuleItem ID="m720921" ModuleIdentNumber="720921"><VirtualSubmoduleList>
  <VirtualSubmoduleItem SubmoduleIdentNumber="1"><IOData>
    <Input><DataItem DataType="OctetString" Length="25"/></Input>
    <Output><DataItem DataType="OctetString" Length="11"/></Output>
  </IOData></VirtualSubmoduleItem>
</VirtualSubmoduleList></ModuleItem>
</ModuleList>
  </ApplicationProcess>
</ProfileBody></ISO15745Profile>
