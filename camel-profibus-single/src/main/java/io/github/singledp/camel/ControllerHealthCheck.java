package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.impl.health.AbstractHealthCheck;

/** Ready while the controller is online. It is no liveness check, since a restart mends no cable. */
final class ControllerHealthCheck extends AbstractHealthCheck {
    private final Supplier<ControllerStatus> status;

    ControllerHealthCheck(String port, int address, Supplier<ControllerStatus> status) {
        super("camel", "singledp:" + port + ":" + address);
        this.status = status;
    }

    @Override
    public boolean isLiveness() {
        return false;
    }

    @Override
    protected void doCall(HealthCheckResultBuilder builder, Map<String, Object> options) {
        ControllerStatus now = status.get();
        ProcessImage image = now.image();
        builder.detail("port", now.port()).detail("address", now.address()).detail("model", now.model());
        if (now.name() != null) {
            builder.detail("name", now.name());
        }
        if (now.online()) {
            builder.up();
        } else {
            builder.down().message(image == null ? "starting" : image.reason());
        }
    }
}
