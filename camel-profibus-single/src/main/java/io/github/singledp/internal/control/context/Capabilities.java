// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.internal.model.ModuleKind;
import java.time.Duration;

/**
 * What can be done with one controller, as its bus and its module decide.
 *
 * @param changesModule whether the parameter module can be configured, to read or put back a state in it
 * @param isDirect whether the inputs are replies to our outputs, and outputs can be left out without harm
 * @param hasChannel whether the module has the parameter channel
 */
public record Capabilities(boolean changesModule, boolean isDirect, boolean hasChannel) {

    private static final Duration LONGEST_HOLD_TIME = Duration.ofSeconds(2);

    public Capabilities(Access access, ModuleKind module) {
        this(access == Access.ANY_MODULE, access != Access.GATEWAY, module.hasChannel());
    }

    /** Behind a gateway, and without a channel to answer, only its hold time shows that our outputs arrive. */
    public Duration settleTime(Duration stated) {
        return isDirect || hasChannel ? stated : stated.plus(LONGEST_HOLD_TIME);
    }
}
