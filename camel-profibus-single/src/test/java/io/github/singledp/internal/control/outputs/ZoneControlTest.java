// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ZoneControlTest {

    private final ReplyClock clock = new ReplyClock(Duration.ZERO, Duration.ZERO);
    private final ZoneControl zone = new ZoneControl(
            new Observation.Zone(1, Setpoint.read(new BigDecimal("180"), 1), Set.of(Switch.ON), false), clock);

    private void followRemote(Switch... active) {
        for (int reply = 0; reply < 4; reply++) {
            clock.setTime(clock.now() + ReplyClock.LONGEST_FIRMWARE_LOOP);
            clock.countReply();
        }
        zone.show(new ZoneInputs(Map.of(), Set.of(active), true, false, null, List.of(), 0));
        zone.follow();
    }

    @Test
    void aUnitThatSwitchesItselfOffStaysOffEvenIfOurLastOutputsShowLate() {
        followRemote();
        followRemote(Switch.ON);

        assertThat(zone.outputs().active()).isEmpty();
    }

    @Test
    void aBitThatTheControllerHasYetToShowStays() {
        zone.propose(outputs -> outputs.with(Switch.AUTOTUNING, true));
        followRemote(Switch.ON);

        assertThat(zone.outputs().active()).containsExactly(Switch.ON, Switch.AUTOTUNING);
    }

    @Test
    void anAbortedWriteLeavesTheConfirmedStateWithoutWhatEndedMeanwhile() {
        zone.propose(outputs -> outputs.with(Switch.LEAK_STOP, true).withSetpoint(2000, true));
        followRemote();
        zone.abort();

        assertThat(zone.outputs()).isEqualTo(new ZoneOutputs(1800, Set.of(), false, false, null));
    }

    @Test
    void theEndOfACoolDownSwitchesOffEvenBeforeTheStatusSaysSo() {
        zone.propose(outputs -> outputs.with(Switch.COOL_DOWN, true));
        followRemote(Switch.ON, Switch.COOL_DOWN);
        zone.accept();
        followRemote(Switch.ON);

        assertThat(zone.outputs().active()).isEmpty();
    }

    @Test
    void tenthsSurviveAChannelThatShowsWholeDegrees() {
        zone.propose(outputs -> outputs.withSetpoint(1805, false));
        zone.accept();
        zone.adopt(new BigDecimal("180"), 1);
        zone.adopt(new BigDecimal("180"), 1);
        assertThat(zone.outputs().setpoint()).isEqualTo(1805);

        zone.adopt(new BigDecimal("181"), 1);
        assertThat(zone.outputs().setpoint()).isEqualTo(1810);
    }
}
