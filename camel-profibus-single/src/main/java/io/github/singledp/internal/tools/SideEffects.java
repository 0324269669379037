// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.tools;

import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Knowledge;
import org.apache.camel.CamelContext;

/** For a command that uses one controller: what its start and stop have done to that. Any thread may ask. */
public final class SideEffects {
    private final Knowledge knowledge = new Knowledge();

    /** Must come before the context starts. */
    public SideEffects(CamelContext camel) {
        camel.getRegistry().bind("knowledge", knowledge);
    }

    public boolean wasFoundHeld() {
        return knowledge.wasFoundHeld();
    }

    /** Whether the end of a process module has changed it, put back or not. */
    public boolean hasClearedState() {
        return knowledge.findings().leaving() == Findings.Leaving.CLEARS_STATE;
    }

    /** Whether a warning has said that it may be left changed. */
    public boolean wasLeftChanged() {
        return knowledge.wasLeftChanged();
    }
}
