// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Reason;
import io.github.singledp.Zone;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Monitor;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.control.OverheardController;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ListenOnlyTest {
    private final VirtualPlant plant = new VirtualPlant();
    private final Monitor monitor = new Monitor(plant.bus, BusSettings.of(VirtualPlant.RATE), plant.ticker);
    private final Unit unit = plant.add("r4000", ModuleKind.COMBINED);
    private final OverheardController controller =
            new OverheardController(unit.settings(), plant.ticker, plant::now, VirtualPlant.log());

    @BeforeEach
    void listen() {
        controller.subscribe(unit.subscription());
        monitor.attach(unit.address, controller);
        listenFor(0.1);
    }

    @AfterEach
    void nothingWasSent() {
        assertThat(plant.bus.requests()).isZero();
    }

    private void listenFor(double seconds) {
        plant.run(seconds, monitor::step);
    }

    private static Bytes exchange(int asked, int answering, String outputs, String inputs) {
        Frame request = Frame.request(asked, 3, 0x5D, Service.DATA_EXCHANGE, Bytes.hex(outputs));
        return request.encode()
                .concat(new Frame(3, answering, FunctionCode.DATA, Frame.NO_SAP, Frame.NO_SAP, Bytes.hex(inputs))
                        .encode());
    }

    private void overhear(Bytes traffic) {
        for (int i = 0; i < 3; i++) {
            plant.bus.inject(traffic);
            listenFor(0.03);
        }
    }

    @Test
    void afterASilenceTheSetpointFromBeforeItIsNotShown() {
        overhear(exchange(2, 2, "06a4 04 01f4 05", "0000 0226 00 00 0230 01 02"));
        listenFor(10);
        assertThat(unit.image().zones()).isEmpty();
        unit.images.clear();

        overhear(exchange(2, 2, "0708 04 01f4 05", "0000 0226 00 00 0230 01 02"));

        assertThat(unit.images).extracting(image -> image.zone(1).setpoint()).containsOnly(new BigDecimal("180.0"));
    }

    @Test
    void joinsInMidStreamAndDecodesSetpointsInWhateverModuleTheMasterRuns() {
        Bytes exchange = exchange(2, 2, "06a4 04 01f4 05", "0000 0226 00 00 0230 01 02");
        plant.bus.inject(exchange.slice(5, exchange.length()));
        overhear(exchange);
        assertThat(unit.image().zones())
                .extracting(zone -> zone.temperature() + " " + zone.setpoint() + " " + zone.on() + " " + zone.alarms())
                .containsExactly("55.0 170.0 true []", "56.0 50.0 false [alarm2]");
        Batch read = new Batch(
                unit.commands("[{'read':'setpoint1','zone':2},{'read':'xpHeating','zone':2}]"), (order, result) -> {});
        controller.submit(read);
        listenFor(0.1);
        assertThat(read.results().getNow(List.of()))
                .extracting(result -> result.ok() ? result.value() : result.reason())
                .containsExactly(new BigDecimal("50.0"), Reason.NOT_POSSIBLE);
    }

    @Test
    void aSetpointThatTheControllerIgnoresIsNotReported() {
        overhear(exchange(2, 2, "06a4 04 01f4 04", "0001 0226 00 00 0230 04 00"));
        assertThat(unit.image().zones()).extracting(Zone::setpoint).containsExactly(null, null);
    }

    @Test
    void eachKindOfAbsenceHasItsReason() {
        listenFor(2.1);
        assertThat(unit.image().reason()).contains("nothing is heard");
        overhear(Bytes.hex("e7 a7 da"));
        assertThat(unit.image().reason()).contains("no telegrams at 187500 baud");
        overhear(exchange(7, 2, "06a4 04 01f4 05", "0000 0226 00 00 0230 01 02"));
        assertThat(unit.image().reason()).contains("no data with station 2");
        overhear(exchange(2, 2, "00", "00"));
        assertThat(unit.image().reason()).contains("1 bytes out, 1 in");
    }
}
