// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProgressBarTest {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesOneLineOnATerminalAndInALog(boolean terminal) {
        StringWriter text = new StringWriter();
        try (ProgressBar bar = new ProgressBar(new PrintWriter(text), "Reading", terminal)) {
            for (int done : new int[] {0, 3, 2, 7, 7}) {
                bar.show(done, 7);
            }
        }
        assertThat(text.toString())
                .endsWith("Reading [" + "#".repeat(40) + "] 100%" + System.lineSeparator())
                .containsOnlyOnce("\n");
        assertThat(text.toString().startsWith("\r")).isEqualTo(terminal);
    }
}
