// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.gsdml.Gsdml.ModuleItem;
import io.github.singledp.profinet.gsdml.Gsdml.ParameterRecord;
import io.github.singledp.profinet.gsdml.Gsdml.Submodule;
import io.github.singledp.profinet.gsdml.Gsdml.UsableModule;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the XML into a {@link Gsdml}. It reads what a Connect needs, and checks nothing else. */
final class GsdmlParser {
    private static final String USUAL_SEND_CLOCK = "32";
    private static final String USUAL_RATIOS = "1 2 4 8 16 32 64 128 256 512";
    private static final int INTERFACE_SUBSLOT = 0x8000;
    private static final int MOST_DATA_BYTES = 1439;
    /** Ranges and lengths let a small file describe much. These bound the memory that it can claim. */
    private static final int MOST_SUBMODULES = 50_000;

    private static final int MOST_RECORD_BYTES = 8 << 20;

    private final XmlElement body;
    private final XmlElement process;
    private final Map<String, String> texts = new HashMap<>();
    private final Map<String, Submodule> pluggable = new HashMap<>();
    private final Map<String, ModuleItem> modules = new LinkedHashMap<>();
    private int submodules;
    private int recordBytes;

    GsdmlParser(XmlElement root) {
        this.body = root.required("ProfileBody");
        this.process = body.required("ApplicationProcess");
    }

    Gsdml gsdml() {
        process.all("ExternalTextList/PrimaryLanguage/Text")
                .forEach(text -> texts.put(text.text("TextId"), text.text("Value")));
        for (XmlElement list : process.all("SubmoduleList")) {
            list.children().forEach(item -> pluggable.put(item.text("ID"), submodule(item)));
        }
        process.all("ModuleList/ModuleItem").forEach(item -> modules.put(item.text("ID"), module(item)));
        XmlElement identity = body.required("DeviceIdentity");
        return new Gsdml(
                oneLine(identity.first("VendorName")
                        .map(name -> name.text("Value"))
                        .orElse("")),
                identity.unsigned16("VendorID"),
                identity.unsigned16("DeviceID"),
                process.required("DeviceAccessPointList").all("DeviceAccessPointItem").stream()
                        .map(this::accessPoint)
                        .toList(),
                List.copyOf(modules.values()));
    }

    private AccessPoint accessPoint(XmlElement item) {
        XmlElement relations = item.first("SystemDefinedSubmoduleList/InterfaceSubmoduleItem/ApplicationRelations")
                .or(() -> item.first("ApplicationRelations"))
                .orElse(item);
        XmlElement timing = relations.first("TimingProperties").orElse(relations);
        return new AccessPoint(
                module(item),
                item.values("FixedInSlots", "0").values().findFirst().orElse(0),
                item.unsigned16("ObjectUUID_LocalIndex", 1),
                relations.text("StartupMode").contains("Advanced"),
                item.unsigned16("MinDeviceInterval", 0),
                timing.values("SendClock", USUAL_SEND_CLOCK),
                timing.values(timing.has("ReductionRatioPow2") ? "ReductionRatioPow2" : "ReductionRatio", USUAL_RATIOS),
                item.all("UseableModules/ModuleItemRef").stream()
                        .map(reference -> usable(reference, item))
                        .toList());
    }

    private UsableModule usable(XmlElement reference, XmlElement accessPoint) {
        ModuleItem module = modules.get(reference.text("ModuleItemTarget"));
        if (module == null) {
            throw reference.bad("ModuleItemTarget", "the ID of a module");
        }
        boolean namesSlots =
                Stream.of("AllowedInSlots", "UsedInSlots", "FixedInSlots").anyMatch(reference::has);
        return new UsableModule(
                module,
                namesSlots ? reference.values("AllowedInSlots", "") : accessPoint.values("PhysicalSlots", ""),
                reference.values("UsedInSlots", ""),
                reference.values("FixedInSlots", ""));
    }

    private ModuleItem module(XmlElement item) {
        Map<Integer, Submodule> bySubslot = new TreeMap<>();
        for (XmlElement virtual : item.all("VirtualSubmoduleList/VirtualSubmoduleItem")) {
            plug(
                    bySubslot,
                    submodule(virtual),
                    virtual.values("FixedInSubslots", "1").values());
        }
        for (XmlElement list : item.all("SystemDefinedSubmoduleList")) {
            for (XmlElement system : list.children()) {
                plug(bySubslot, submodule(system), IntStream.of(system.unsigned16("SubslotNumber", INTERFACE_SUBSLOT)));
            }
        }
        for (XmlElement reference : item.all("UseableSubmodules/SubmoduleItemRef")) {
            Submodule submodule = pluggable.get(reference.text("SubmoduleItemTarget"));
            if (submodule == null) {
                throw reference.bad("SubmoduleItemTarget", "the ID of a submodule");
            }
            plug(bySubslot, submodule, reference.values("FixedInSubslots", "").values());
            plug(bySubslot, submodule, reference.values("UsedInSubslots", "").values());
        }
        String id = oneLine(item.text("ID"));
        String name = item.first("ModuleInfo/Name")
                .map(text -> texts.get(text.text("TextId")))
                .orElse(id);
        return new ModuleItem(id, oneLine(name), item.unsigned32("ModuleIdentNumber"), List.copyOf(bySubslot.values()));
    }

    private void plug(Map<Integer, Submodule> bySubslot, Submodule submodule, IntStream subslots) {
        subslots.forEach(subslot -> {
            if (++submodules > MOST_SUBMODULES) {
                throw new GsdmlException("the file describes more than " + MOST_SUBMODULES + " submodules");
            }
            bySubslot.putIfAbsent(
                    subslot,
                    new Submodule(
                            submodule.api(),
                            subslot,
                            submodule.identNumber(),
                            submodule.lengths(),
                            submodule.records()));
        });
    }

    /** Still without its subslot. */
    private Submodule submodule(XmlElement item) {
        List<ParameterRecord> records = item.all("RecordDataList/ParameterRecordDataItem").stream()
                .sorted(Comparator.comparingInt(GsdmlParser::transferOrder))
                .map(this::parameterRecord)
                .toList();
        return new Submodule(
                item.has("API") ? item.unsigned32("API") : 0,
                0,
                item.unsigned32("SubmoduleIdentNumber"),
                new IoLengths(dataLength(item, "Output"), dataLength(item, "Input")),
                records);
    }

    /** Records with a TransferSequence go first. */
    private static int transferOrder(XmlElement item) {
        int sequence = item.unsigned16("TransferSequence", 0);
        return sequence == 0 ? Integer.MAX_VALUE : sequence;
    }

    private ParameterRecord parameterRecord(XmlElement item) {
        int length = (int) item.number("Length", MOST_RECORD_BYTES);
        recordBytes += length;
        if (recordBytes > MOST_RECORD_BYTES) {
            throw new GsdmlException(
                    "the file describes more than %d MiB of parameter records".formatted(MOST_RECORD_BYTES >> 20));
        }
        return new ParameterRecord(item.unsigned16("Index"), RecordDefaults.of(item, length));
    }

    private static int dataLength(XmlElement submodule, String direction) {
        long length = submodule.all("IOData/" + direction + "/DataItem").stream()
                .mapToLong(DataTypes::length)
                .sum();
        if (length > MOST_DATA_BYTES) {
            throw submodule.error("has %d bytes of data, more than a frame carries".formatted(length));
        }
        return (int) length;
    }

    /** Names end up on terminals and in logs, and many modules may share one text. */
    private static String oneLine(String text) {
        return text.substring(0, Math.min(text.length(), 200))
                .replaceAll("[\\s\\p{Cc}]+", " ")
                .strip();
    }
}
