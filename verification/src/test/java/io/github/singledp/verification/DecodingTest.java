// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DecodingTest {
    private final VirtualPlant plant = new VirtualPlant();
    private final AtomicInteger decodedZones = new AtomicInteger();

    private Model counting(Model model) {
        return (Model) Proxy.newProxyInstance(
                Model.class.getClassLoader(), new Class<?>[] {Model.class}, (proxy, method, arguments) -> {
                    decodedZones.addAndGet(method.getName().equals("decode") ? 1 : 0);
                    return method.invoke(model, arguments);
                });
    }

    @Test
    void anUnchangedImageIsNeitherDecodedNorEmittedWhileTheChannelIsBusy() {
        Unit unit = plant.add("r4000", ModuleKind.COMBINED, 16);
        unit.model = counting(unit.model);
        unit.polled = List.of("xpHeating");
        unit.start();
        plant.run(1);
        decodedZones.set(0);
        unit.images.clear();

        plant.run(5);
        assertThat(decodedZones).hasValue(0);
        assertThat(unit.images).isEmpty();

        unit.device.holdTemperature(3, 99);
        plant.run(1);
        assertThat(decodedZones).hasValue(16);
        assertThat(unit.images).hasSize(1);
    }
}
