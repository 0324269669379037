// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamesTest {
    @TempDir
    private Path folder;

    private final Names shown = new Names();

    @Test
    void aNewNameFailsUntilItIsListed() throws IOException {
        Path list = Files.writeString(folder.resolve("list"), "old\n");
        shown.add("old");
        shown.add("new");
        assertThatThrownBy(() -> shown.assertListedIn(list, false)).hasMessageContainingAll("new", "-Dnames.update");
        shown.assertListedIn(list, true);
        shown.assertListedIn(list, false);
    }

    @Test
    void aRenamedNameFailsEvenInAnUpdateAndStaysListed() throws IOException {
        Path list = Files.writeString(folder.resolve("list"), "old\n");
        shown.add("renamed");
        assertThatThrownBy(() -> shown.assertListedIn(list, true)).hasMessageContainingAll("old", "Bring them back");
        assertThat(Files.readAllLines(list)).contains("old");
    }
}
