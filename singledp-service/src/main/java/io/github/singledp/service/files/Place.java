// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

/** Where a user has written something. Lines count from 1, and 0 stands for the whole file. */
public record Place(String file, int line) {
    /** For a message about another place. */
    public String seenFrom(Place other) {
        return file.equals(other.file) && line > 0 ? "line " + line : toString();
    }

    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
