// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ControllerOptionsTest {
    @ParameterizedTest
    @CsvSource({
        "--port profinet://eth0/a, true",
        "--port profinet://eth0/a --module combined, false",
        "--port sim --address 1, false"
    })
    void onProfinetOnlyTheUserChoosesProcessOutputs(String arguments, boolean parameterModule) {
        ControllerOptions options =
                CommandLine.populateCommand(new ControllerOptions(), (arguments + " --model sbct").split(" ", -1));
        assertThat(options.usesParameterModule(ModuleChoice.COMBINED)).isEqualTo(parameterModule);
        assertThat(options.address()).isEqualTo(1);
    }
}
