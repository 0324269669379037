// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.gateway.internal.block.TagTable;
import io.github.singledp.gateway.internal.settings.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilter;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.jspecify.annotations.Nullable;

/** The nodes of one device. They are kept when a reload renews its route, so that clients notice nothing. */
final class Tree {
    /** UN/CEFACT's codes. Any other unit has only its text. */
    private static final Map<String, String> UNIT_CODES =
            Map.of("°C", "CEL", "°F", "FAH", "%", "P1", "bar", "BAR", "psi", "PS", "l/min", "L2", "kW", "KWT");

    private static final Map<String, Function<ProcessImage, String>> TEXTS = Map.of(
            "model", ProcessImage::model,
            "name", image -> requireNonNullElse(image.name(), ""),
            "quality", image -> image.quality().toString(),
            "reason", image -> requireNonNullElse(image.reason(), ""));

    static final UByte READ = AccessLevel.toValue(AccessLevel.READ_ONLY);
    static final UByte WRITE = AccessLevel.toValue(AccessLevel.READ_WRITE);

    private final UaNodeContext context;
    private final UShort namespace;
    private final String id;

    /** By the path below the device, parents first. */
    private final Map<String, UaNode> nodes = new LinkedHashMap<>();

    private final Set<String> wanted = new HashSet<>();

    Tree(UaNodeContext context, UShort namespace, String id) {
        this.context = context;
        this.namespace = namespace;
        this.id = id;
    }

    private NodeId nodeId(String path) {
        return new NodeId(namespace, path.isEmpty() ? id : id + "/" + path);
    }

    /** Makes the nodes those of this device, or with null removes them all. Returns the ids that it had before. */
    List<NodeId> shape(@Nullable Device device, AttributeFilter rights) {
        List<NodeId> before = nodes.values().stream().map(UaNode::getNodeId).toList();
        wanted.clear();
        if (device != null) {
            SingleDpConfiguration options = device.endpoint.getConfiguration();
            Map<String, String> units = Units.of(List.of(options));
            object("")
                    .setDisplayName(
                            title(options.getName(), String.valueOf(options.getModel()), device.endpoint.getAddress()));
            TEXTS.keySet().stream()
                    .sorted()
                    .forEach(name -> variable(name, NodeIds.String, NodeIds.HasComponent, rights));
            for (TagTable.Tag tag : device.tags.values()) {
                UaVariableNode node = variable(
                        tag.name(), tag.isSwitch() ? NodeIds.Boolean : NodeIds.Double, NodeIds.HasComponent, rights);
                node.setAccessLevel(device.canWrite(tag) ? WRITE : READ);
                String unit = units.get(tag.path());
                if (unit != null) {
                    variable(tag.name() + "/EngineeringUnits", NodeIds.EUInformation, NodeIds.HasProperty, rights)
                            .setValue(new DataValue(new Variant(information(unit))));
                }
            }
        }
        List<String> gone = new ArrayList<>(nodes.keySet());
        gone.removeAll(wanted);
        Collections.reverse(gone);
        gone.forEach(path -> requireNonNull(nodes.remove(path)).delete());
        return before;
    }

    private static LocalizedText title(@Nullable String name, String model, int address) {
        return LocalizedText.english(requireNonNullElse(name, model.toUpperCase(Locale.ROOT) + " at " + address));
    }

    private static EUInformation information(String unit) {
        int code = UNIT_CODES
                .getOrDefault(unit, "")
                .chars()
                .reduce((high, low) -> (high << 8) | low)
                .orElse(-1);
        return new EUInformation(
                "http://www.opcfoundation.org/UA/units/un/cefact",
                code,
                LocalizedText.english(unit),
                LocalizedText.english(unit));
    }

    private String lastOf(String path) {
        return path.isEmpty() ? id : path.substring(path.lastIndexOf('/') + 1);
    }

    private UaNode object(String path) {
        return node(
                path,
                path.isEmpty() ? NodeIds.Organizes : NodeIds.HasComponent,
                () -> new UaObjectNode.UaObjectNodeBuilder(context)
                        .setNodeId(nodeId(path))
                        .setBrowseName(new QualifiedName(namespace, lastOf(path)))
                        .setDisplayName(LocalizedText.english(lastOf(path)))
                        .setTypeDefinition(NodeIds.BaseObjectType)
                        .build());
    }

    private UaVariableNode variable(String path, NodeId type, NodeId reference, AttributeFilter rights) {
        boolean isProperty = reference.equals(NodeIds.HasProperty);
        return (UaVariableNode) node(
                path,
                reference,
                () -> new UaVariableNode.UaVariableNodeBuilder(context)
                        .setNodeId(nodeId(path))
                        .setBrowseName(
                                isProperty
                                        ? new QualifiedName(0, lastOf(path))
                                        : new QualifiedName(namespace, lastOf(path)))
                        .setDisplayName(LocalizedText.english(lastOf(path)))
                        .setDataType(type)
                        .setTypeDefinition(isProperty ? NodeIds.PropertyType : NodeIds.BaseDataVariableType)
                        .setAccessLevel(READ)
                        .setUserAccessLevel(READ)
                        .setValue(new DataValue(StatusCodes.Bad_WaitingForInitialData))
                        .addAttributeFilter(rights)
                        .build());
    }

    private UaNode node(String path, NodeId reference, Supplier<UaNode> factory) {
        String above = path.substring(0, Math.max(0, path.lastIndexOf('/')));
        NodeId parent = path.isEmpty()
                ? NodeIds.ObjectsFolder
                : wanted.contains(above) ? nodeId(above) : object(above).getNodeId();
        wanted.add(path);
        return nodes.computeIfAbsent(path, absent -> {
            UaNode node = factory.get();
            context.getNodeManager().addNode(node);
            node.addReference(
                    new Reference(node.getNodeId(), reference, parent.expanded(), Reference.Direction.INVERSE));
            return node;
        });
    }

    /** Takes the device's newest image, and tells of each node that has got a value. */
    void show(Device device, Consumer<UaVariableNode> changed) {
        ProcessImage image = device.newest;
        DateTime now = DateTime.now();
        DateTime source = image == null ? now : new DateTime(image.time());
        BiConsumer<String, DataValue> set = (path, value) -> {
            UaVariableNode node = (UaVariableNode) requireNonNull(nodes.get(path));
            node.setValue(value);
            changed.accept(node);
        };
        device.tags.forEach((name, tag) -> set.accept(name, Statuses.valueOf(tag, image, source, now)));
        if (image != null) {
            TEXTS.forEach((name, text) ->
                    set.accept(name, new DataValue(new Variant(text.apply(image)), StatusCode.GOOD, source, now)));
            requireNonNull(nodes.get("")).setDisplayName(title(image.name(), image.model(), image.address()));
            for (Zone zone : image.zones()) {
                String path = "Zone " + zone.zone();
                Optional.ofNullable(nodes.get(path))
                        .ifPresent(node ->
                                node.setDisplayName(LocalizedText.english(requireNonNullElse(zone.name(), path))));
            }
        }
    }
}
