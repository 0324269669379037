// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.github.singledp.gateway.internal.block.TagTable;
import io.github.singledp.gateway.internal.block.Users;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilter;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilterContext;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** The namespace. Values are pushed to the subscribers and not sampled, so that no change is too short for them. */
final class Nodes extends ManagedNamespaceWithLifecycle {
    static final String NAMESPACE = "urn:singledp";

    private record Target(Device device, TagTable.Tag tag) {}

    private final Map<String, Device> devices = new ConcurrentHashMap<>();
    private final Map<String, Tree> trees = new HashMap<>();
    private final Map<NodeId, Set<DataItem>> items = new HashMap<>();

    private final AttributeFilter rights = new AttributeFilter() {
        @Override
        public @Nullable Object getAttribute(AttributeFilterContext context, AttributeId attribute) {
            if (attribute != AttributeId.UserAccessLevel) {
                return context.getAttribute(attribute);
            }
            Users.Login login = Logins.of(context.getSession()).orElse(null);
            return login != null
                            && writable(context.getNode().getNodeId())
                                    .filter(target -> login.mayWrite(target.device.endpoint, target.tag.write(0)))
                                    .isPresent()
                    ? Tree.WRITE
                    : Tree.READ;
        }
    };

    Nodes(OpcUaServer server) {
        super(server, NAMESPACE);
    }

    synchronized void put(Device device) {
        devices.put(device.id, device);
        Tree tree = trees.computeIfAbsent(device.id, id -> new Tree(getNodeContext(), getNamespaceIndex(), id));
        List<NodeId> before = tree.shape(device, rights);
        show(device);
        before.forEach(this::refresh);
    }

    synchronized void remove(String id) {
        devices.remove(id);
        requireNonNull(trees.remove(id)).shape(null, rights).forEach(this::refresh);
    }

    synchronized void show(Device device) {
        requireNonNull(trees.get(device.id)).show(device, node -> {
            for (DataItem item : items.getOrDefault(node.getNodeId(), Set.of())) {
                ReadValueId wanted = item.getReadValueId();
                if (item.isSamplingEnabled()
                        && AttributeId.Value.isEqual(wanted.getAttributeId())
                        && requireNonNullElse(wanted.getIndexRange(), "").isEmpty()) {
                    item.setValue(DataValue.derivedValue(node.getValue(), item.getTimestampsToReturn()));
                }
            }
        });
    }

    private void refresh(NodeId node) {
        items.getOrDefault(node, Set.of()).forEach(this::refresh);
    }

    private void refresh(DataItem item) {
        if (item.isSamplingEnabled()) {
            item.setValue(read(
                            new ReadContext(getServer(), item.getSession()),
                            0.0,
                            item.getTimestampsToReturn(),
                            List.of(item.getReadValueId()))
                    .get(0));
        }
    }

    private Optional<Target> writable(NodeId id) {
        String[] parts = id.getIdentifier().toString().split("/", 2);
        Device device = devices.get(parts[0]);
        TagTable.Tag tag = device == null || parts.length < 2 ? null : device.tags.get(parts[1]);
        return device != null
                        && tag != null
                        && getNodeManager().get(id) instanceof UaVariableNode node
                        && Tree.WRITE.equals(node.getAccessLevel())
                ? Optional.of(new Target(device, tag))
                : Optional.empty();
    }

    /** No write sets a node. Its value changes when the controller shows that. */
    @Override
    public List<StatusCode> write(WriteContext context, List<WriteValue> writes) {
        return writes.stream().map(write -> write(context, write)).toList();
    }

    private StatusCode write(WriteContext context, WriteValue write) {
        Target target = writable(write.getNodeId())
                .filter(any -> AttributeId.Value.isEqual(write.getAttributeId()))
                .orElse(null);
        Users.Login login = Logins.of(context.getSession()).orElse(null);
        if (target == null) {
            return new StatusCode(
                    getNodeManager().containsNode(write.getNodeId())
                            ? StatusCodes.Bad_NotWritable
                            : StatusCodes.Bad_NodeIdUnknown);
        }
        if (login == null) {
            return new StatusCode(StatusCodes.Bad_UserAccessDenied);
        }
        Object value = write.getValue().value().value();
        if (!write.getValue().statusCode().isGood()
                || !requireNonNullElse(write.getIndexRange(), "").isEmpty()) {
            return new StatusCode(StatusCodes.Bad_WriteNotSupported);
        }
        if (!(target.tag.isSwitch() ? value instanceof Boolean : value instanceof Double)) {
            return new StatusCode(StatusCodes.Bad_TypeMismatch);
        }
        return value instanceof Double number && !Double.isFinite(number)
                ? new StatusCode(StatusCodes.Bad_OutOfRange)
                : Statuses.of(login.send(target.device.endpoint, target.tag.write(value))
                        .join());
    }

    @Override
    public RevisedDataItemParameters onCreateDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return new RevisedDataItemParameters(0.0, uint(Math.min(queueSize.longValue(), Limits.QUEUE)));
    }

    @Override
    public RevisedDataItemParameters onModifyDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return onCreateDataItem(item, samplingInterval, queueSize);
    }

    @Override
    public synchronized void onDataItemsCreated(List<DataItem> created) {
        for (DataItem item : created) {
            items.computeIfAbsent(item.getReadValueId().getNodeId(), first -> new HashSet<>())
                    .add(item);
            refresh(item);
        }
    }

    @Override
    public void onDataItemsModified(List<DataItem> modified) {}

    @Override
    public synchronized void onDataItemsDeleted(List<DataItem> deleted) {
        deleted.forEach(item -> items.computeIfPresent(item.getReadValueId().getNodeId(), (node, others) -> {
            others.remove(item);
            return others.isEmpty() ? null : others;
        }));
    }

    @Override
    public synchronized void onMonitoringModeChanged(List<MonitoredItem> changed) {
        changed.stream().filter(DataItem.class::isInstance).forEach(item -> refresh((DataItem) item));
    }
}
