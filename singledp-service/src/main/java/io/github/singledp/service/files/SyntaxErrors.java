// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Says what the YAML parser has refused in a user's words. It quotes nothing, as the line may hold a password. */
final class SyntaxErrors {
    private static final String QUOTES = "put the text in 'single quotes'";

    private record Explanation(String parserSays, boolean isAtOpening, String message) {}

    private static final List<Explanation> EXPLANATIONS = List.of(
            new Explanation("\\(TAB\\)", false, "YAML takes no tabs here; use blanks"),
            new Explanation(
                    "character '`'", false, "a text must not begin with `; remove the lines with ```, or " + QUOTES),
            new Explanation("cannot start any token", false, "a text must not begin with @ or %; " + QUOTES),
            new Explanation("escape", false, "a backslash between double quotes begins an escape; " + QUOTES),
            new Explanation("quoted scalar", true, "a quote that opens here is never closed; close it"),
            new Explanation(
                    "flow mapping",
                    true,
                    "the { that opens here is not closed where it should be; add the missing } or comma. If a text has # : { } [ or ] in it, "
                            + QUOTES),
            new Explanation(
                    "flow sequence",
                    true,
                    "the [ that opens here is not closed where it should be; add the missing ] or comma"),
            new Explanation(
                    "could not find expected ':'", true, "a key needs a colon and a blank after it, as in model: ssc"),
            new Explanation(
                    "mapping values are not allowed",
                    false,
                    "a colon is out of place; check the indentation of this line, and the colon of the line above. If a text has a colon in it, "
                            + QUOTES),
            new Explanation(
                    "alias|anchor|tag|block scalar|directive",
                    false,
                    "a text must not begin with * & ! | > or %; " + QUOTES),
            new Explanation(
                    "block (mapping|collection)|block end|document start|sequence entries",
                    false,
                    "this does not line up with what is above it; indent it as its neighbours are, and remove what follows a closing quote or bracket"));

    private SyntaxErrors() {}

    static void report(YamlEngineException error, SourceFile file, Faults faults) {
        if (error instanceof ReaderException unreadable) {
            int at = Math.max(0, file.text().indexOf(unreadable.getCodePoint()));
            faults.add(
                    file.at((int) file.text()
                                    .substring(0, at)
                                    .chars()
                                    .filter(each -> each == '\n')
                                    .count()
                            + 1),
                    "YAML does not allow the character U+%04X; remove it, and save the file as plain text"
                            .formatted(unreadable.getCodePoint()));
        } else if (error instanceof MarkedYamlEngineException marked) {
            String says = marked.getContext() + " " + marked.getProblem();
            Explanation explanation = EXPLANATIONS.stream()
                    .filter(each ->
                            Pattern.compile(each.parserSays).matcher(says).find())
                    .findFirst()
                    .orElse(new Explanation("", false, "this is no valid YAML; check the commas, brackets and quotes"));
            Optional<Mark> mark = explanation.isAtOpening
                    ? marked.getContextMark().or(marked::getProblemMark)
                    : marked.getProblemMark();
            faults.add(file.at(mark.map(at -> at.getLine() + 1).orElse(1)), explanation.message);
        } else {
            faults.add(file.at(1), "this is no valid YAML; check that it is the right file");
        }
    }
}
