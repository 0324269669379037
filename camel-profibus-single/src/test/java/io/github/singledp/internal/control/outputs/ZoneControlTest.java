package io.github.singledp.internal.control.outputs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ZoneControlTest {
    private final ZoneControl zone = new ZoneControl(
            1, SetpointControl.known(new BigDecimal("180.0"), new BigDecimal("180")), Set.of(Switch.ON));

    private void followRemote(Switch... active) {
        zone.show(new ZoneInputs(Map.of(), Set.of(active), true, false, null, List.of(), 0));
        zone.follow(new ReplyClock(Duration.ZERO, Duration.ZERO));
    }

    @Test
    void aUnitThatSwitchesItselfOffStaysOffEvenIfOurLastOutputsShowLate() {
        followRemote();
        followRemote(Switch.ON);
        assertThat(zone.outputs().active()).isEmpty();
    }

    @Test
    void aBitThatTheControllerHasYetToShowStays() {
        zone.set(Switch.AUTOTUNING, true);
        followRemote(Switch.ON);
        assertThat(zone.outputs().active()).containsExactly(Switch.ON, Switch.AUTOTUNING);
    }

    @Test
    void theEndOfACoolDownSwitchesOffEvenBeforeTheStatusSaysSo() {
        zone.set(Switch.COOL_DOWN, true);
        followRemote(Switch.ON, Switch.COOL_DOWN);
        followRemote(Switch.ON);
        assertThat(zone.outputs().active()).isEmpty();
    }

    @Test
    void tenthsSurviveAChannelThatShowsWholeDegrees() {
        zone.setpoint().propose(new BigDecimal("180.5"), false);
        zone.setpoint().accept(new BigDecimal("180"));
        zone.setpoint().adopt(new BigDecimal("180"), 1);
        assertThat(zone.outputs().setpoint()).isEqualTo(1805);
        zone.setpoint().adopt(new BigDecimal("181"), 1);
        assertThat(zone.outputs().setpoint()).isEqualTo(1810);
    }
}
