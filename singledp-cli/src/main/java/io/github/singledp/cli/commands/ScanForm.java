// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The two kinds of file that {@code scan} can print. Both are made from the stations' URIs. */
enum ScanForm {
    ROUTES("--routes", "") {
        @Override
        String head(String busOptions) {
            return "";
        }

        @Override
        String entry(String uri, String busOptions) {
            // A JSON string is a YAML string too, and keeps the backslashes of a Windows port.
            return """
                    - from:
                        uri: %s
                        steps:
                          - marshal: {json: {}}
                          - log: "${body}"
                    """.formatted(TextNode.valueOf(uri));
        }
    },
    PLANT("--plant", "  ") {
        @Override
        String head(String busOptions) {
            return (busOptions.isEmpty() ? "" : "defaults: " + mapping(busOptions) + "\n")
                    + "# Any of mqtt, sparkplug, files, database and opcua. 'run --http-port 8080' shows the controllers without one.\n"
                    + "to: []\ncontrollers:\n";
        }

        @Override
        String entry(String uri, String busOptions) {
            String query = uri.replaceFirst("^singledp:(\\d+)\\?" + Pattern.quote(busOptions) + "&?", "address=$1&");
            return indentation + "- " + mapping(query) + "\n";
        }
    };

    private static final Pattern OPTION = Pattern.compile("(\\w+)=(?:RAW\\((.*?)\\)(?=&|$)|([^&]*))");

    final String flag;
    final String indentation;

    ScanForm(String flag, String indentation) {
        this.flag = flag;
        this.indentation = indentation;
    }

    abstract String head(String busOptions);

    abstract String entry(String uri, String busOptions);

    private static String mapping(String query) {
        return OPTION.matcher(query)
                .results()
                .map(option -> option.group(1) + ": " + scalar(requireNonNullElse(option.group(2), option.group(3))))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private static String scalar(String text) {
        return text.matches("[\\w/][\\w/.-]*") ? text : TextNode.valueOf(text).toString();
    }
}
