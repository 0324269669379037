// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.impl.health.AbstractHealthCheck;

/** Ready while the controller is online. A restart mends no cable, so only a failed bus counts against liveness. */
final class ControllerHealthCheck extends AbstractHealthCheck {
    private final Supplier<ControllerStatus> status;
    private final BooleanSupplier busFailed;

    ControllerHealthCheck(String port, int address, Supplier<ControllerStatus> status, BooleanSupplier busFailed) {
        super("camel", "singledp:" + port + ":" + address);
        this.status = status;
        this.busFailed = busFailed;
    }

    @Override
    public boolean isLiveness() {
        return busFailed.getAsBoolean();
    }

    @Override
    protected void doCall(HealthCheckResultBuilder builder, Map<String, Object> options) {
        ControllerStatus now = status.get();
        ProcessImage image = now.image();
        builder.detail("port", now.port()).detail("address", now.address()).detail("model", now.model());
        if (now.name() != null) {
            builder.detail("name", now.name());
        }
        if (now.diagnosis() != null) {
            builder.detail("diagnosis", now.diagnosis());
        }
        if (now.online()) {
            builder.up();
        } else {
            builder.down().message(image == null ? "starting" : image.reason());
        }
    }
}
