// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.ResourceHelper;

/**
 * A file in Camel's YAML, which Camel reads.
 *
 * @param starts the first line of each entry of its list; empty if they cannot be read apart
 */
public record RouteFile(SourceFile source, List<Integer> starts) {
    private static final Pattern ALIAS = Pattern.compile("(?m)(^\\h*-|:)\\h+\\*\\w");
    private static final Pattern ROUTE =
            Pattern.compile("\\A\\W*(from|route|templated-?route|rest)\\b", Pattern.CASE_INSENSITIVE);

    /** One entry, after as many empty lines as keep its line numbers. */
    public record Part(SourceFile file, int line, String text) {
        public Resource resource() {
            return RouteFile.resource(file.name(), "\n".repeat(line - 1) + text);
        }

        /** Others, such as beans and templates, must be loaded before the routes that use them. */
        public boolean isRoute() {
            return ROUTE.matcher(text).find();
        }

        /** The first line that has the first of these texts that any has, comments aside; else the entry's first. */
        public Place placeOf(List<String> clues) {
            List<String> lines = text.lines().toList();
            return file.at(line
                    + clues.stream()
                            .flatMap(clue -> IntStream.range(0, lines.size())
                                    .filter(at -> !lines.get(at).stripLeading().startsWith("#")
                                            && lines.get(at).contains(clue))
                                    .boxed())
                            .findFirst()
                            .orElse(0));
        }
    }

    static RouteFile of(SourceFile source, Yaml root) {
        List<String> lines = source.text().lines().toList();
        List<Integer> starts = new ArrayList<>();
        if (root instanceof Yaml.Sequence list && !ALIAS.matcher(source.text()).find()) {
            for (Yaml item : list.items()) {
                int line = Math.min(item.place().line(), lines.size());
                while (line > 0 && !lines.get(line - 1).stripLeading().startsWith("-")) {
                    line--;
                }
                if (line <= (starts.isEmpty() ? 0 : starts.get(starts.size() - 1))) {
                    return new RouteFile(source, List.of());
                }
                starts.add(line);
            }
        }
        return new RouteFile(source, starts);
    }

    public Resource resource() {
        return resource(source.name(), source.text());
    }

    /** Camel chooses its loader by the exact extension. */
    private static Resource resource(String name, String text) {
        return ResourceHelper.fromString(Sources.YAML.matcher(name).replaceFirst(".yaml"), text);
    }

    public List<Part> parts() {
        if (starts.isEmpty()) {
            return List.of(new Part(source, 1, source.text()));
        }
        List<String> lines = source.text().lines().toList();
        return IntStream.range(0, starts.size())
                .mapToObj(at -> new Part(
                        source,
                        starts.get(at),
                        String.join(
                                "\n",
                                lines.subList(
                                        starts.get(at) - 1,
                                        at + 1 < starts.size() ? starts.get(at + 1) - 1 : lines.size()))))
                .toList();
    }
}
