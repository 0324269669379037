// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ImageTable;
import io.github.singledp.cli.terminal.Screen;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.Background;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Shows a controller's process image live. Beside a PLC, add -o listenOnly=true.")
public final class WatchCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Option(names = "--count", paramLabel = "N", description = "Ends after this many images.")
    private long count = Long.MAX_VALUE;

    @Option(names = "--json", description = "Prints each image as a line of JSON.")
    private boolean json;

    @Override
    protected void run() throws Exception {
        Reach controller = options.find(this);
        try (Session session = controller.connect(ModuleChoice.COMBINED, null, stop())) {
            Session.Images images = session.watch();
            // A pipe or terminal that takes no more output must not keep the controller from being released.
            stop().await(Background.start("watch", () -> show(images)));
        }
    }

    /** Returns how many it has shown. */
    private long show(Session.Images images) throws IOException, InterruptedException {
        Screen screen = new Screen(out());
        long shown = 0;
        while (shown < count && !stop().isRequested() && !out().checkError()) {
            ProcessImage image = images.next();
            if (image == null) {
                continue;
            }
            if (shown == 0 && image.reason() != null && image.reason().contains(PORT_IN_USE)) {
                err().println("The port is in use" + TRY_SERVICE);
            }
            if (json) {
                printJson(image);
            } else {
                screen.show("Ctrl-C stops.", ImageTable.of(List.of(image)));
            }
            shown++;
        }
        return shown;
    }
}
