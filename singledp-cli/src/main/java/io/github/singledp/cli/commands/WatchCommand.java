package io.github.singledp.cli.commands;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ImageTable;
import io.github.singledp.cli.terminal.Screen;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.internal.model.ModuleKind;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Shows a controller's process image live. Beside a PLC, add -o listenOnly=true.")
public final class WatchCommand extends Subcommand {
    @Mixin
    private ControllerOptions controller = new ControllerOptions();

    @Option(names = "--count", paramLabel = "N", description = "Ends after this many images.")
    private long count = Long.MAX_VALUE;

    @Option(names = "--json", description = "Prints each image as a line of JSON.")
    private boolean json;

    @Override
    protected void run() throws Exception {
        Screen screen = new Screen(out());
        try (Session session = controller.connect(ModuleKind.COMBINED, null)) {
            BlockingQueue<ProcessImage> images = session.watch();
            for (long shown = 0; shown < count && !out().checkError(); shown++) {
                ProcessImage image = images.take();
                if (json) {
                    printJson(image);
                } else {
                    screen.show("Ctrl-C stops.", ImageTable.of(List.of(image)));
                }
            }
        }
    }
}
