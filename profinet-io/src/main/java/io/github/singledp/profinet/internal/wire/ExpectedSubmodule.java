// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.IoLengths;

/** A submodule, and the place where the device should have it. */
public record ExpectedSubmodule(long api, int slot, long moduleIdent, int subslot, long ident, IoLengths lengths) {
    /** One without any data counts as an input of length 0. */
    boolean hasInputs() {
        return lengths.inputBytes() > 0 || !hasOutputs();
    }

    boolean hasOutputs() {
        return lengths.outputBytes() > 0;
    }
}
