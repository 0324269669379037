// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(Patience.SECONDS)
class CommissioningPageTest {
    @Test
    void theHandWrittenGsdFileServesASingleUnit(@TempDir Path folder) throws IOException {
        String page = Files.readString(Path.of("../docs/commissioning.md"));
        String text = page.split("```gsd\\R", -1)[1].split("```", -1)[0];
        Gsd gsd = Gsd.read(Files.writeString(folder.resolve("page.gsd"), text));
        assertThat(gsd.userPrmData()).hasToString("00 00 00");
        assertThat(gsd.modules())
                .extracting(module -> module.lengths())
                .containsExactly(ModuleKind.CHANNEL, ModuleKind.COMBINED.lengths(Models.named("ssc"), 1));

        try (SerialServer server = new SerialServer()) {
            int ident = server.bus.add(5, "ssc", 1).identNumber();
            Path own = Files.writeString(
                    folder.resolve("own.gsd"),
                    text.replace("0x1234", Integer.toString(ident)).replaceFirst("User_Prm_Data.*", ""));
            String command = "read coolDown --address 5 --model ssc --gsd " + own + " --port " + server.port();
            assertThat(new Invocation(command).succeeds()).contains("coolDown = false");
        }
    }
}
