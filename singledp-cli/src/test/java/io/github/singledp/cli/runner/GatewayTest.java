package io.github.singledp.cli.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayTest {
    @TempDir
    private Path folder;

    private Gateway clusterMember() {
        Properties properties = new Properties();
        properties.setProperty(
                "camel.beans.cluster", "#class:org.apache.camel.component.file.cluster.FileLockClusterService");
        properties.setProperty("camel.beans.cluster.root", folder.toString());
        properties.setProperty("camel.beans.cluster.acquireLockInterval", "1");
        properties.setProperty(
                "camel.beans.standby", "#class:org.apache.camel.impl.cluster.ClusteredRoutePolicyFactory('line1')");
        String routes = "- from: {uri: 'singledp:5?port=sim&model=ssc', steps: [stop: {}]}";
        return Gateway.start(List.of(ResourceHelper.fromString("routes.yaml", routes)), properties);
    }

    @Test
    void aClusterThatThePropertiesDescribeKeepsTheStandbyOffTheBus() {
        try (Gateway leader = clusterMember()) {
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> !leader.controllers().isEmpty());
            try (Gateway standby = clusterMember()) {
                assertThat(standby.controllers()).isEmpty();

                leader.close();

                await().atMost(Duration.ofSeconds(60))
                        .until(() -> !standby.controllers().isEmpty());
            }
        }
    }
}
