// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.List;

/** Ends a command whose files have faults. The message is the last of the lines, for those who read only one. */
public final class FaultyFiles extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient List<String> lines;

    FaultyFiles(List<String> lines) {
        super(lines.get(lines.size() - 1));
        this.lines = lines;
    }

    /** Each as {@code FILE:LINE: message}. */
    public List<String> lines() {
        return lines;
    }
}
