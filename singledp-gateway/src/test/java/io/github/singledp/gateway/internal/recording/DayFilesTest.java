// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.outbox.Entry;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DayFilesTest {
    private static final String HEADER = "time,address,quality,zone,temperature,setpoint,on,alarms\n";

    @TempDir
    private Path folder;

    static Stream<Arguments> ends() {
        return Stream.of(
                Arguments.of("day.jsonl", "", ""),
                Arguments.of("day.jsonl", "{}\n", ""),
                Arguments.of("day.jsonl", "{}\n{\"address\":9,\"mod", "\n"),
                Arguments.of("day.jsonl", "{}\n\0\0\0", "\n"),
                Arguments.of("day.csv", "", HEADER),
                Arguments.of("day.csv", "time,addr", HEADER.substring(9)),
                Arguments.of("day.csv", "\0\0\0", "\n" + HEADER),
                Arguments.of("day.csv", HEADER, ""),
                Arguments.of("day.csv", HEADER + "2026-12-20T10", "\n"));
    }

    @ParameterizedTest
    @MethodSource("ends")
    void howeverAFileEndsTheNextRecordHasALineOfItsOwn(String name, String present, String mending) throws IOException {
        Path file = Files.writeString(folder.resolve(name), present);

        new DayFiles(folder).write(List.of(new Entry(1, name, "next\n", Entry.Kind.EVENT)));

        assertThat(Files.readString(file)).isEqualTo(present + mending + "next\n");
    }

    @Test
    void aRecordThatAFullDiskCutsShortIsTakenBack() throws IOException {
        Path file = Files.writeString(folder.resolve("day.csv"), HEADER);
        try (SeekableByteChannel real = Files.newByteChannel(file, StandardOpenOption.APPEND)) {
            SeekableByteChannel full = (SeekableByteChannel) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {SeekableByteChannel.class}, (self, method, args) -> {
                        if (method.getName().equals("write")) {
                            real.write(((ByteBuffer) args[0]).limit(4));
                            throw new IOException("No space left on device");
                        }
                        return method.invoke(real, args);
                    });

            assertThatIOException().isThrownBy(() -> DayFiles.append(full, "1,205.5\n"));
        }
        assertThat(Files.readString(file)).isEqualTo(HEADER);
    }

    @Test
    void theFilesGoByTheImagesUtcDay() {
        ProcessImage image = ProcessImage.offline(9, "r4000", Instant.parse("2026-12-20T23:59:59Z"), "no reply");

        Map<String, String> texts = DayFiles.textsByFile(image);

        assertThat(texts)
                .containsOnlyKeys("2026-12-20.jsonl", "2026-12-20.csv")
                .containsEntry("2026-12-20.csv", "2026-12-20T23:59:59.000Z,9,offline,,,,,\n");
    }
}
