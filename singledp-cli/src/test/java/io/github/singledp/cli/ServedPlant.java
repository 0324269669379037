// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import io.github.singledp.ControllerStatus;
import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An SSC and an R4000 of three zones, behind a serial server, and the plant file of their service. */
final class ServedPlant implements AutoCloseable {
    final SerialServer server = new SerialServer();
    final SimulatedController unit = server.bus.add(5, "ssc", 1);
    final SimulatedController hotRunner = server.bus.add(9, "r4000", 3);
    final List<Change> changes = new CopyOnWriteArrayList<>();
    String url = "";
    private Service service;

    ServedPlant() throws IOException {}

    String file(String unitOptions) {
        return """
                defaults: {port: '%s', replyTimeout: 30s, commandTimeout: 30s, watchdog: 0, cycleTime: 1ms, settleTime: 50ms}
                controllers:
                  - {address: 5, model: ssc, name: Core, maxSetpoint: 120%s}
                  - {address: 9, model: r4000, zones: 3}
                plant: {store: ''}
                users:
                  setter: {token: setter-0123456789abcdef, allow: all}
                  planner: {token: planner-0123456789abcdef, allow: [setpoint1]}
                """.formatted(server.port(), unitOptions);
    }

    ServedPlant start(String unitOptions) throws StoppedException {
        service = Service.start(
                faults -> Configuration.of(List.of(new SourceFile("plant.yaml", file(unitOptions))), null, faults),
                new PageSettings(0, null, List.of()),
                new StopRequest());
        url = service.pageUrl().orElseThrow();
        Patience.await().until(() -> service.controllers().stream().allMatch(ControllerStatus::online));
        unit.observe(changes::add);
        hotRunner.observe(changes::add);
        return this;
    }

    Invocation as(String user, String arguments) {
        return Invocation.withToken(user + "-0123456789abcdef", arguments + " --service " + url);
    }

    Invocation run(String arguments) {
        return as("setter", arguments);
    }

    void stopService() {
        if (service != null) {
            service.close();
        }
    }

    @Override
    public void close() throws IOException {
        stopService();
        server.close();
    }
}
