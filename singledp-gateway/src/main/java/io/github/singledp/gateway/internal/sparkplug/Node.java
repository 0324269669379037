// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import io.github.singledp.gateway.internal.broker.ClientId;
import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;

/**
 * The edge node's names and settings.
 *
 * @param primaryHost the host to wait for; empty for none
 * @param backlogRate how many old images are sent in a second
 * @param birthNote keeps bdSeq over a restart
 */
public record Node(String group, String id, String primaryHost, int backlogRate, Note birthNote) {
    private static final String NAMESPACE = "spBv1.0/";

    public Node {
        requireId("sparkplug.group", group);
        requireId("sparkplug.node", id);
        if (!primaryHost.isEmpty()) {
            requireId("sparkplug.primaryHost", primaryHost);
        }
    }

    public static Node of(Settings settings) {
        String group = settings.get(Setting.GROUP);
        String id = settings.stated(Setting.NODE).orElse(settings.get(Setting.LINE));
        return new Node(
                group,
                id,
                settings.get(Setting.PRIMARY_HOST),
                settings.get(Setting.BACKLOG_RATE),
                Note.in(settings.get(Setting.STORE), "bdseq", group + "/" + id));
    }

    /** With the same id after a restart, the broker sends the old last will before the new birth, and not after it. */
    public ClientId clientId(Settings settings, Optional<ClientId> ofBridge) {
        return settings.stated(Setting.NODE_CLIENT_ID)
                .map(own -> new ClientId(own, Setting.NODE_CLIENT_ID.name()))
                .or(() -> ofBridge.map(stated -> new ClientId(stated.value() + "-sparkplug", stated.setting())))
                .orElse(ClientId.of(
                        UUID.nameUUIDFromBytes((group + "/" + id).getBytes(StandardCharsets.UTF_8)),
                        Setting.NODE.name()));
    }

    public static String requireId(String setting, String id) {
        if (!id.matches("[^/+#\\p{Cc}]{1,200}")) {
            throw new IllegalArgumentException(setting + "=" + id + " cannot be part of a Sparkplug topic; set "
                    + setting + " to 1 to 200 characters, without /, + and #");
        }
        return id;
    }

    String topic(String type) {
        return NAMESPACE + group + "/" + type + "/" + id;
    }

    String topic(String type, String device) {
        return topic(type) + "/" + device;
    }

    String hostTopic() {
        return NAMESPACE + "STATE/" + primaryHost;
    }
}
