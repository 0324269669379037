// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.gsdml.Gsdml.ParameterRecord;
import io.github.singledp.profinet.gsdml.Gsdml.Submodule;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.wire.ConnectRequest;
import io.github.singledp.profinet.internal.wire.ExpectedSubmodule;
import io.github.singledp.profinet.internal.wire.FrameLayout;
import io.github.singledp.profinet.internal.wire.ModuleDiff;
import io.github.singledp.profinet.internal.wire.RelationId;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import io.github.singledp.profinet.internal.wire.RtClass;
import io.github.singledp.profinet.internal.wire.Timing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * All that one attempt to connect proposes and writes.
 *
 * @param slots where the modules are whose data the handler exchanges
 */
record Configuration(
        int instance,
        boolean advancedStartup,
        RtClass rtClass,
        Timing timing,
        Set<Integer> slots,
        List<ExpectedSubmodule> submodules,
        List<Write> records) {
    /** A parameter record, and the submodule that gets it. */
    record Write(ExpectedSubmodule target, int index, Bytes data) {}

    /**
     * GSDML has one name for both RT classes, so the file does not tell which of them the device takes. The standard
     * forbids the advanced start-up in class 1.
     */
    static Stream<Configuration> variants(Placement placement, Timing timing) {
        List<ExpectedSubmodule> submodules = new ArrayList<>();
        List<Write> records = new ArrayList<>();
        placement.modules().forEach((slot, module) -> {
            for (Submodule each : module.submodules()) {
                ExpectedSubmodule expected = new ExpectedSubmodule(
                        each.api(), slot, module.identNumber(), each.subslot(), each.identNumber(), each.lengths());
                submodules.add(expected);
                for (ParameterRecord parameters : each.records()) {
                    requireFit(
                            parameters.data().length(),
                            RelationId.LONGEST_RECORD,
                            "parameter record " + parameters.index());
                    records.add(new Write(expected, parameters.index(), parameters.data()));
                }
                requireFit(submodules.size(), FrameLayout.LONGEST, "list of submodules");
            }
        });
        AccessPoint head = placement.accessPoint();
        return Stream.of(RtClass.values())
                .map(rtClass -> new Configuration(
                        head.instance(),
                        head.advancedStartup() && rtClass != RtClass.LEGACY_CLASS_1,
                        rtClass,
                        timing,
                        Set.copyOf(placement.chosen().keySet()),
                        List.copyOf(submodules),
                        List.copyOf(records)))
                .map(Configuration::checked);
    }

    private Configuration checked() {
        requireFit(FrameLayout.ofInputs(submodules).dataLength(), FrameLayout.LONGEST, "input data");
        requireFit(FrameLayout.ofOutputs(submodules).dataLength(), FrameLayout.LONGEST, "output data");
        int length = request(new RelationId(new UUID(0, 0), 0), Mac.BROADCAST).length();
        requireFit(length, RpcPacket.MOST_ARGUMENT_BYTES, "list of submodules");
        return this;
    }

    private static void requireFit(int length, int most, String what) {
        if (length > most) {
            throw new IllegalArgumentException(
                    "the GSDML file's " + what
                            + " does not fit into one Ethernet frame, and fragments are not supported; ask the vendor for a smaller configuration");
        }
    }

    Bytes request(RelationId id, Mac controller) {
        return new ConnectRequest(id, controller, advancedStartup, rtClass, timing, submodules).encode();
    }

    /** The difference that rules out data exchange, if any. Another controller's claim explains all others. */
    Optional<ModuleDiff> obstacle(List<ModuleDiff> differences) {
        return differences.stream()
                .filter(this::matters)
                .min(Comparator.comparing(each -> each.kind() != ModuleDiff.Kind.LOCKED));
    }

    /** Our module must be exact, as a substitute might read our outputs otherwise. Real heads often lack a submodule. */
    private boolean matters(ModuleDiff difference) {
        if (slots.contains(difference.slot()) || difference.kind() == ModuleDiff.Kind.LOCKED) {
            return true;
        }
        boolean needsRecords = records.stream()
                .map(Write::target)
                .anyMatch(target -> target.slot() == difference.slot() && target.subslot() == difference.subslot());
        return difference.kind() != ModuleDiff.Kind.SUBSTITUTE
                && (difference.subslot() == ModuleDiff.WHOLE_MODULE || needsRecords);
    }

    long moduleIdent(int inSlot) {
        return submodules.stream()
                .filter(each -> each.slot() == inSlot)
                .mapToLong(ExpectedSubmodule::moduleIdent)
                .findFirst()
                .orElse(0);
    }
}
