// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.support;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.internal.TextDecoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Text files as editors save them. */
public final class TextFiles {
    private static final int MOST_MEBIBYTES = 4;

    private TextFiles() {}

    /** Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
    public static String read(Path file) {
        return read(file, MOST_MEBIBYTES);
    }

    public static String read(Path file, int mostMebibytes) {
        int mostBytes = mostMebibytes << 20;
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(mostBytes + 1);
        } catch (NoSuchFileException e) {
            throw new Failure(file + " does not exist; check the path", e);
        } catch (IOException e) {
            throw new Failure("cannot read " + file + " (" + e + ")", e);
        }
        if (bytes.length > mostBytes) {
            throw new Failure(file + " is larger than " + mostMebibytes + " MiB; check that it is the right file");
        }
        return TextDecoding.decode(bytes);
    }

    /** A file that is packed into the jar. */
    public static String resource(String path) throws IOException {
        try (InputStream in = requireNonNull(TextFiles.class.getResourceAsStream(path))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Either the whole text is in the file afterwards, or the file is as it was. */
    public static void replace(Path file, String text) {
        try {
            Path draft = file.resolveSibling(
                    file.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
            try {
                Files.writeString(draft, text);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new Failure("cannot write " + file + " (" + e + "); check the folder", e);
        }
    }
}
