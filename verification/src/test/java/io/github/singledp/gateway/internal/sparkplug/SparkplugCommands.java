// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;

/** Jazzer's target for a command's payload. It throws if the parser fails in any way but with an IOException. */
public final class SparkplugCommands {
    private SparkplugCommands() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            assertThat(Payloads.decodeCommand(input).size()).isLessThanOrEqualTo(input.length / 2);
        } catch (IOException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }
}
