// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BusSessionTest {
    private static CommandResult result(Reason reason) {
        return new CommandResult(reason == null, null, "on", null, 1, null, reason, null);
    }

    @ParameterizedTest
    @EnumSource
    void onlyACommandThatFoundTheControllerOfflineIsSentAgain(Reason reason) {
        assertThat(BusSession.noneRan(List.of(result(reason)))).isEqualTo(reason == Reason.OFFLINE);
    }

    @Test
    void aBatchOfWhichAPartMayHaveRunIsNotSentAgain() {
        assertThat(BusSession.noneRan(List.of(result(null), result(Reason.OFFLINE))))
                .isFalse();
        assertThat(BusSession.noneRan(List.of(result(Reason.TIMEOUT), result(Reason.OFFLINE))))
                .isFalse();
        assertThat(BusSession.noneRan(List.of(result(Reason.OFFLINE), result(Reason.SKIPPED))))
                .isTrue();
    }
}
