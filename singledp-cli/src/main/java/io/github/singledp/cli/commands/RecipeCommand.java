// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.recipe.Controllers;
import io.github.singledp.cli.recipe.Loading;
import io.github.singledp.cli.recipe.Recipe;
import io.github.singledp.cli.recipe.Review;
import io.github.singledp.cli.recipe.Unfinished;
import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Saves or loads what belongs to a mould: setpoints, alarm thresholds, control parameters and ramps."
                        + " It never switches anything.")
public final class RecipeCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "save|load",
            description = "load shows the differences, and with --yes writes them.")
    private String verb = "";

    @Parameters(index = "1", paramLabel = "FILE", description = "The recipe.")
    private Path file = Path.of("");

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(
            names = "--address",
            paramLabel = "N",
            split = ",",
            description = "save: a controller of the mould. Repeatable. Default: all.")
    private List<Integer> addresses = List.of();

    @Option(names = "--name", paramLabel = "NAME", description = "save: the same, by its name.")
    private List<String> names = List.of();

    @Option(names = "--force", description = "save: replaces the file if it exists.")
    private boolean force;

    @Option(names = "--yes", description = "load: writes the differences, and stores them.")
    private boolean yes;

    @Override
    protected void run() throws IOException {
        try {
            switch (verb) {
                case "save" -> save();
                case "load" -> load();
                default -> throw new Failure("write 'recipe save FILE' or 'recipe load FILE'");
            }
        } catch (StoppedException e) {
            throw new Failure("interrupted; nothing was written", e);
        }
    }

    private Controllers controllers() throws StoppedException {
        ServiceClient client = service.connect(this);
        return new Controllers(client, client.images());
    }

    private void save() throws IOException, StoppedException {
        if (!force && Files.exists(file)) {
            throw new Failure(file + " exists; choose another name, or add --force");
        }
        Controllers all = controllers();
        Recipe recipe;
        try (ProgressBar bar = new ProgressBar(err(), "Reading")) {
            recipe = Recipe.read(all, all.choose(addresses, names), bar);
        }
        TextFiles.replace(file, recipe.toText(Instant.now().truncatedTo(ChronoUnit.SECONDS)));
        out().println("Saved "
                + recipe.parts().stream().map(Recipe.Part::toString).collect(Collectors.joining(", ")) + " in " + file
                + ".");
    }

    private void load() throws StoppedException {
        if (!addresses.isEmpty() || !names.isEmpty()) {
            throw new Failure(
                    "a recipe is loaded whole; to load a part, remove the other controllers from a copy of the file");
        }
        Recipe recipe = parse(TextFiles.read(file));
        Unfinished unfinished = new Unfinished(file);
        Set<String> unstored = unfinished.read();
        Controllers all = controllers();
        List<Review> reviews;
        try (ProgressBar bar = new ProgressBar(err(), "Reading")) {
            reviews = Review.of(recipe, all, unstored, bar);
        }
        int differences = show(reviews);
        List<String> faults = reviews.stream()
                .flatMap(review -> review.faults().stream().map(fault -> review.part() + ": " + fault))
                .toList();
        if (!faults.isEmpty()) {
            faults.forEach(err()::println);
            throw new Failure("nothing was written, because of "
                    + (faults.size() == 1 ? "this: " + faults.get(0) : "these " + faults.size() + " faults"));
        }
        if (differences == 0) {
            out().println("The controllers already have the recipe's values.");
        } else if (yes) {
            write(new Loading(reviews), unfinished, unstored);
        } else {
            throw new Failure("nothing was written; add --yes to load these " + differences + " value(s)");
        }
    }

    private Recipe parse(String text) {
        try {
            return Recipe.parse(text);
        } catch (Failure e) {
            throw new Failure(file + ": " + e.getMessage(), e);
        }
    }

    /** Returns how many differences there are. */
    private int show(List<Review> reviews) {
        Table table = new Table("CONTROLLER", "ZONE", "PARAMETER", "NOW", "RECIPE", "");
        for (Review review : reviews) {
            if (review.part().units().isEmpty()) {
                err().println(review.part() + ": the recipe does not tell its unit, so that is not compared");
            }
            review.differences()
                    .forEach(each -> table.add(
                            review.part(),
                            each.target().zone(),
                            each.target().parameter().name(),
                            each.current(),
                            each.wanted(),
                            each.differs() ? "" : "perhaps not stored"));
        }
        if (table.size() > 0) {
            out().println(table + System.lineSeparator());
        }
        return table.size();
    }

    private void write(Loading loading, Unfinished unfinished, Set<String> unstored) {
        Map<String, Loading.State> states = loading.states();
        // In case this command is killed.
        unfinished.note(states.keySet());
        List<String> failures;
        try (ProgressBar bar = new ProgressBar(err(), "Writing")) {
            failures = loading.run(bar);
        } catch (StoppedException e) {
            failures = List.of("interrupted");
        }
        boolean isNoted = unfinished.note(states.keySet().stream()
                .filter(label -> states.get(label) == Loading.State.IN_DOUBT
                        || (states.get(label) != Loading.State.LOADED && unstored.contains(label)))
                .toList());
        if (failures.isEmpty()) {
            out().println("Wrote " + states.size() + " value(s), and read them back. They are stored.");
            return;
        }
        states.forEach((label, state) -> out().println(state + ": " + label));
        failures.stream().skip(1).forEach(err()::println);
        throw new Failure("%d of %d value(s) are loaded; %s. Run the same command again to finish%s"
                .formatted(
                        Collections.frequency(states.values(), Loading.State.LOADED),
                        states.size(),
                        failures.get(0),
                        isNoted ? "" : ", and store what is perhaps loaded with 'write --persist'"));
    }
}
