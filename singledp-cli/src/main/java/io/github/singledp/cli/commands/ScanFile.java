package io.github.singledp.cli.commands;

import com.fasterxml.jackson.databind.node.TextNode;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Model;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The route file of {@code scan --routes}. The bus does not tell a station's model, and a wrong one gives parameter
 * codes and bits other meanings. So what is unknown stands as a word that the component refuses.
 */
final class ScanRoutes {
    private static final String UNKNOWN = "CHOOSE";
    private static final String HEAD = """
            # The stations that 'singledp scan' found. Start this file with 'singledp run FILE'.
            # It does not start before each word in capitals in a URI is replaced.
            """;
    private static final String ON_MODULES = """
            # module=parameter sends no process outputs, and its images have no alarms. For the whole image,
            # run 'singledp check --yes' on the controller, and use the URI that it ends with.
            """;
    private static final String ON_GATEWAYS = """
            # Remove the devices that are no gateways to a temperature controller. A gateway does not tell
            # the model behind it, so take that from the type plate, such as sbc-t.
            """;

    private final String busOptions;
    private final boolean listenOnly;

    ScanRoutes(String busOptions, boolean listenOnly) {
        this.busOptions = busOptions;
        this.listenOnly = listenOnly;
    }

    String file(List<ScanEntry> stations) {
        return HEAD
                + (listenOnly ? "# Another master runs this bus, so these routes only listen.\n" : ON_MODULES)
                + stations.stream().map(station -> "\n" + route(station)).collect(Collectors.joining());
    }

    static String profinetFile(List<String> uris) {
        return HEAD
                + ON_GATEWAYS
                + uris.stream()
                        .map(uri -> "\n" + logging(uri.replaceFirst("&model=[^&]*", "&model=" + UNKNOWN)))
                        .collect(Collectors.joining());
    }

    private String route(ScanEntry station) {
        String title = "# Station " + station.address()
                + (station.identNumber() == null ? "" : " (ident number 0x%04X)".formatted(station.identNumber()));
        List<Layout> layouts = station.layouts();
        if (layouts.isEmpty()) {
            return title + " has no route: "
                    + (station.inputBytes() == null
                            ? "it did not tell its module. If it is a temperature controller, see 'singledp check'.\n"
                            : "its module fits none of the models.\n");
        }
        List<Model> models = layouts.stream().map(Layout::model).toList();
        StringBuilder notes = new StringBuilder(title + "\n");
        String uri = "singledp:" + station.address() + "?" + busOptions + "&model="
                + (models.size() == 1 ? models.get(0).name() : UNKNOWN);
        if (models.size() > 1) {
            notes.append("# The model is ambiguous. Take it from the type plate: ")
                    .append(String.join(", ", station.models()))
                    .append(".\n");
        }
        if (models.stream().allMatch(Model::isMultizone)) {
            uri += "&zones=" + layouts.get(0).moduleZones();
        } else if (models.stream().anyMatch(Model::isMultizone)) {
            notes.append("# For an Elotech, also add &zones= with the number of zones in use.\n");
        }
        if (listenOnly && models.stream().anyMatch(model -> model.fixedDecimals() == null)) {
            notes.append("# Set decimals to 1 if the display shows tenths of a degree, else to 0.\n");
            uri += "&decimals=" + UNKNOWN;
        }
        uri += listenOnly ? "&listenOnly=true" : station.harmlessOptions();
        return notes + logging(uri);
    }

    private static String logging(String uri) {
        // A JSON string is a YAML string too, and keeps the backslashes of a Windows port.
        return """
                - from:
                    uri: %s
                    steps:
                      - marshal: {json: {}}
                      - log: "${body}"
                """.formatted(TextNode.valueOf(uri));
    }
}
