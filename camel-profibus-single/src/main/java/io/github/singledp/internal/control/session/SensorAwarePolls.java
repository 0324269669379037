// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import java.math.BigDecimal;
import java.util.List;

/** The consumers' polled parameters, without a temperature whose sensor the image reports as broken. */
record SensorAwarePolls(PolledParameters polled, Zones zones) implements PollList.Topic {
    @Override
    public List<ZoneParameter> targets() {
        return polled.targets();
    }

    @Override
    public long periodNanos() {
        return polled.periodNanos();
    }

    @Override
    public void read(ZoneParameter target, BigDecimal value) {
        if (target.parameter().name().equals(Measurement.TEMPERATURE.toString())
                && zones.get(target.zone()).status().hasSensorBreak()) {
            polled.leaveOut(target);
        } else {
            polled.read(target, value);
        }
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        polled.refused(target, refusal);
    }
}
