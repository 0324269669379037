// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.internal.tools.ModelCandidate;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The file of {@code scan --routes} or {@code scan --plant}. The bus does not tell a station's model, and a wrong one gives parameter
 * codes and bits other meanings. So what is unknown stands as a word that the component refuses.
 */
final class ScanFile {
    private static final String UNKNOWN = "CHOOSE";
    private static final String HEAD = """
            # The stations that 'singledp scan' found. Start this file with 'singledp run FILE'.
            # It does not start before each word in capitals in an option is replaced.
            """;
    private static final String ON_MODULES = """
            # module=parameter sends no process outputs, and its images have no alarms. For the whole image,
            # run 'singledp check --yes' on the controller, and use the options of the URI that it ends with.
            """;
    private static final String ON_GATEWAYS = """
            # Remove the devices that are no gateways to a temperature controller. A gateway does not tell
            # the model behind it, so take that from the type plate, such as sbc-t.
            """;

    private final ScanForm form;
    private final String busOptions;
    private final boolean listenOnly;

    ScanFile(ScanForm form, String busOptions, boolean listenOnly) {
        this.form = form;
        this.busOptions = busOptions;
        this.listenOnly = listenOnly;
    }

    String file(List<ScanEntry> stations) {
        return HEAD
                + (listenOnly ? "# Another master runs this bus, so this file only listens.\n" : ON_MODULES)
                + form.head(busOptions)
                + stations.stream().map(station -> "\n" + route(station)).collect(Collectors.joining());
    }

    static String profinetFile(ScanForm form, List<String> uris) {
        return HEAD
                + ON_GATEWAYS
                + form.head("")
                + uris.stream()
                        .map(uri -> "\n" + form.entry(uri.replaceFirst("&model=[^&]*", "&model=" + UNKNOWN), ""))
                        .collect(Collectors.joining());
    }

    private String route(ScanEntry station) {
        String title = form.indentation + "# Station " + station.address()
                + (station.identNumber() == null ? "" : " (ident number 0x%04X)".formatted(station.identNumber()));
        List<ModelCandidate> models = station.candidates();
        if (models.isEmpty()) {
            return title + " is left out: "
                    + (station.inputBytes() == null
                            ? "it did not tell its module. If it is a temperature controller, see 'singledp check'.\n"
                            : "its module fits none of the models.\n");
        }
        StringBuilder notes = new StringBuilder(title + "\n");
        String uri = "singledp:" + station.address() + "?" + busOptions + "&model="
                + (models.size() == 1 ? models.get(0).model() : UNKNOWN);
        if (models.size() > 1) {
            notes.append(form.indentation)
                    .append("# The model is ambiguous. Take it from the type plate: ")
                    .append(String.join(", ", station.models()))
                    .append(".\n");
        }
        if (models.stream().allMatch(ModelCandidate::isMultizone)) {
            uri += "&zones=" + models.get(0).moduleZones();
        } else if (models.stream().anyMatch(ModelCandidate::isMultizone)) {
            notes.append(form.indentation)
                    .append("# For an Elotech, also add the option zones, with the number of zones in use.\n");
        }
        if (listenOnly && models.stream().anyMatch(model -> !model.hasFixedDecimals())) {
            notes.append(form.indentation)
                    .append("# Set decimals to 1 if the display shows tenths of a degree, else to 0.\n");
            uri += "&decimals=" + UNKNOWN;
        }
        uri += listenOnly ? "&listenOnly=true" : station.harmlessOptions();
        return notes + form.entry(uri, busOptions);
    }
}
