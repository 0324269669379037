// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

/** A file's text, under the name that the user gave. */
public record SourceFile(String name, String text) {
    public Place at(int line) {
        return new Place(name, line);
    }

    @Override
    public String toString() {
        return name;
    }
}
