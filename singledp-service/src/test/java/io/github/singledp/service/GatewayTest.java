// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static io.github.singledp.service.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayTest {
    @TempDir
    private Path folder;

    private Gateway clusterMember() throws StoppedException {
        Properties properties = new Properties();
        properties.setProperty(
                "camel.beans.cluster", "#class:org.apache.camel.component.file.cluster.FileLockClusterService");
        properties.setProperty("camel.beans.cluster.root", folder.toString());
        properties.setProperty("camel.beans.cluster.acquireLockInterval", "1");
        properties.setProperty(
                "camel.beans.standby", "#class:org.apache.camel.impl.cluster.ClusteredRoutePolicyFactory('line1')");
        String routes = "- from: {uri: 'singledp:5?port=sim&model=ssc', steps: [stop: {}]}";
        return Gateway.start(
                List.of(ResourceHelper.fromString("routes.yaml", routes)), properties, camel -> {}, new StopRequest());
    }

    @Test
    void aClusterThatThePropertiesDescribeKeepsTheStandbyOffTheBus() throws StoppedException {
        try (Gateway leader = clusterMember()) {
            await().until(() -> !leader.controllers().isEmpty());
            try (Gateway standby = clusterMember()) {
                assertThat(standby.controllers()).isEmpty();

                leader.close();

                await().until(() -> !standby.controllers().isEmpty());
            }
        }
    }
}
