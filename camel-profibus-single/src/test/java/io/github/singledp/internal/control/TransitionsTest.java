// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.internal.control.session.ParameterSession;
import io.github.singledp.internal.control.takeover.Takeover;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransitionsTest {
    private final List<String> log = new ArrayList<>();
    private final Transitions transitions = new Transitions(log::add);

    @Test
    void eachStepIsLoggedOnceWithItsCause() {
        transitions.pass(Takeover.class, "configured");
        transitions.disconnect("no reply");
        transitions.disconnect("still no reply");

        assertThat(log).containsExactly("Disconnected -> Takeover: configured", "Takeover -> Disconnected: no reply");
    }

    @Test
    void aStepThatIsNotListedFailsATest() {
        transitions.pass(Takeover.class, "configured");

        assertThatThrownBy(() -> transitions.pass(ParameterSession.class, "a bug"))
                .hasMessage("not a legal transition: Takeover -> ParameterSession: a bug");
    }
}
