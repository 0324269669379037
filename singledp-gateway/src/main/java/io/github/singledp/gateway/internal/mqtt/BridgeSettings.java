// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;

/**
 * What the JSON bridge takes from the properties {@code mqtt.*}.
 *
 * @param hasHistory whether old images go to a topic of their own, so that live ones need not wait for them
 * @param backlogRate how many of those are sent in a second
 * @param pacesStates whether that rate holds without such a topic too
 */
public record BridgeSettings(Topics topics, boolean retains, boolean hasHistory, int backlogRate, boolean pacesStates) {

    public static BridgeSettings of(Settings settings) {
        boolean hasHistory = settings.get(Setting.BACKLOG).equals("history");
        return new BridgeSettings(
                new Topics(settings.get(Setting.LINE)),
                settings.get(Setting.RETAIN),
                hasHistory,
                settings.get(Setting.BACKLOG_RATE),
                !hasHistory && settings.stated(Setting.BACKLOG_RATE).isPresent());
    }
}
