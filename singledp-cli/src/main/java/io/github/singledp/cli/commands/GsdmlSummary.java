// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.Table;
import io.github.singledp.profinet.gsdml.Gsdml;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What {@code gsd} shows of a GSDML file. */
record GsdmlSummary(
        String vendor, int vendorId, int deviceId, List<AccessPointSummary> accessPoints, List<ModuleSummary> modules) {
    private static final int SNIFFED_BYTES = 256;
    /** XML starts with a tag, perhaps after a byte order mark. A GSD file never does. */
    private static final Pattern XML = Pattern.compile("[\\xEF\\xBB\\xBF\\xFE\\xFF\\x00\\s]*<");

    record AccessPointSummary(String id, String name, long identNumber, long minCycleMicros) {}

    /** {@code slots} is a list as the file writes it, such as {@code 1..4}. */
    record ModuleSummary(String id, String name, long identNumber, int inputBytes, int outputBytes, String slots) {}

    static boolean isGsdml(Path file) {
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".xml")) {
            return true;
        }
        // Looking into a pipe would take its first bytes away.
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return XML.matcher(new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1))
                    .lookingAt();
        } catch (IOException reportedByTheGsdReader) {
            return false;
        }
    }

    static GsdmlSummary read(Path file) throws IOException {
        Gsdml gsdml = Gsdml.read(file);
        Map<String, Set<String>> slots = new HashMap<>();
        gsdml.accessPoints().stream()
                .flatMap(accessPoint -> accessPoint.usableModules().stream())
                .forEach(usable -> Stream.of(usable.fixedSlots(), usable.usedSlots(), usable.allowedSlots())
                        .map(Object::toString)
                        .filter(list -> !list.isEmpty())
                        .forEach(slots.computeIfAbsent(usable.module().id(), id -> new LinkedHashSet<>())::add));
        return new GsdmlSummary(
                gsdml.vendor(),
                gsdml.vendorId(),
                gsdml.deviceId(),
                gsdml.accessPoints().stream()
                        .map(each -> new AccessPointSummary(
                                each.module().id(),
                                each.module().name(),
                                each.module().identNumber(),
                                each.minDeviceInterval() * 1000L / 32))
                        .toList(),
                gsdml.modules().stream()
                        .map(each -> new ModuleSummary(
                                each.id(),
                                each.name(),
                                each.identNumber(),
                                each.lengths().inputBytes(),
                                each.lengths().outputBytes(),
                                String.join(" ", slots.getOrDefault(each.id(), Set.of()))))
                        .toList());
    }

    void print(PrintWriter out) {
        Table facts = new Table("Vendor", vendor);
        facts.add("Vendor ID", "0x%04X".formatted(vendorId));
        facts.add("Device ID", "0x%04X".formatted(deviceId));
        accessPoints.forEach(each -> facts.add("Access point", "%s (0x%X)".formatted(each.name, each.identNumber)));
        Table table = new Table("MODULE", "ID", "IDENT", "OUT", "IN", "SLOTS");
        modules.forEach(each -> table.add(
                each.name, each.id, "0x%X".formatted(each.identNumber), each.outputBytes, each.inputBytes, each.slots));
        out.println(facts);
        out.println();
        out.println(table);
    }
}
