// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {

    private final Model model = Models.named("r4000");

    @Test
    void whatIsOwedKeepsTheTenthsFromBeforeAGap() {
        Observation seen = new Observation(
                new Layout(model, ModuleKind.COMBINED, 2),
                Observation.Certainty.SHOWN,
                List.of(new Observation.Zone(1, new Setpoint(1804, null, true), Set.of(), false)));
        Knowledge knowledge = new Knowledge();
        knowledge.note(seen);
        Readings now = new Readings(model);
        now.put(new ZoneParameter(1, model.parameters().get("setpoint1")), BigDecimal.valueOf(180));

        Observation owed = new Comparison(model, seen.afterGap(Observation.Certainty.FORMER), now).owed(knowledge);

        assertThat(owed.zones().get(0).setpoint().raw()).isEqualTo(1804);
    }

    @ParameterizedTest
    @CsvSource({"150.0, false", "170.0, false", "200.0, true"})
    void aStandbyWhoseParameterReadsOffIsLostOnlyIfSetpoint1IsActive(String activeSetpoint, boolean lost) {
        Observation.Zone inStandby = new Observation.Zone(
                1, new Setpoint(2000, null, true), Set.of(Switch.ON, Switch.SECOND_SETPOINT), false);
        Comparison comparison = new Comparison(
                model,
                new Observation(
                        new Layout(model, ModuleKind.COMBINED, 2), Observation.Certainty.SHOWN, List.of(inStandby)),
                new Readings(model));
        Map<String, String> device =
                Map.of("setpoint1", "200.0", "setpoint2", "150.0", "activeSetpoint", activeSetpoint, "on", "1");

        comparison
                .targets()
                .forEach(target -> comparison
                        .now()
                        .put(
                                target,
                                new BigDecimal(
                                        device.getOrDefault(target.parameter().name(), "0"))));

        assertThat(comparison.differences()).hasSize(lost ? 1 : 0);
    }
}
