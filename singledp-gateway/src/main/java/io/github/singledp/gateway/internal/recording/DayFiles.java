// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Entry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A JSON Lines file and a CSV file for each UTC day. No file stays open, so users may move them at any time. */
final class DayFiles implements Sink {
    private static final String CSV_HEADER = "time,address,quality,zone,temperature,setpoint,on,alarms\n";

    private final Path folder;

    DayFiles(Path folder) {
        this.folder = folder;
    }

    static Map<String, String> textsByFile(ProcessImage image) {
        LocalDate day = dayOf(image.time());
        return Map.of(day + ".jsonl", Json.of(image) + "\n", day + ".csv", rows(image));
    }

    static Map.Entry<String, String> textByFile(ControllerEvent event) {
        return Map.entry(dayOf(event.time()) + ".events.jsonl", Json.of(event) + "\n");
    }

    /** The columns hold only numbers and the component's own words, so none needs quotes. */
    private static String rows(ProcessImage image) {
        String start = Columns.time(image.time()) + "," + image.address() + "," + image.quality() + ",";
        return image.zones().isEmpty()
                ? start + ",,,,\n"
                : image.zones().stream()
                        .map(zone -> start + fields(zone) + "\n")
                        .collect(Collectors.joining());
    }

    private static String fields(Zone zone) {
        return String.join(
                ",",
                Integer.toString(zone.zone()),
                number(zone.temperature()),
                number(zone.setpoint()),
                Objects.toString(zone.on(), ""),
                Columns.alarms(zone));
    }

    private static String number(@Nullable BigDecimal value) {
        return value == null ? "" : value.toPlainString();
    }

    @Override
    public Collection<List<Entry>> parts(List<Entry> batch) {
        return batch.stream()
                .collect(Collectors.groupingBy(Entry::target, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    @Override
    public void write(List<Entry> part) throws IOException {
        Path file = folder.resolve(part.get(0).target());
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try (SeekableByteChannel channel = Files.newByteChannel(file, CREATE, APPEND)) {
                append(
                        channel,
                        lead(file, channel.size())
                                + part.stream().map(Entry::payload).collect(Collectors.joining()));
            }
        } catch (IOException e) {
            throw new IOException("cannot write (" + e + "); check the folder and the room on its disk", e);
        }
    }

    @Override
    public Optional<LocalDate> newestDay(String line, Instant from, Instant before) throws IOException {
        return daysByFile().values().stream()
                .filter(day -> !day.isBefore(dayOf(from)) && !day.isAfter(dayOf(before)))
                .max(Comparator.naturalOrder());
    }

    /** A file goes only when its whole day is before that time. */
    @Override
    public boolean deleteBefore(Instant time, Set<String> lines) throws IOException {
        for (Map.Entry<Path, LocalDate> file : daysByFile().entrySet()) {
            if (file.getValue().isBefore(dayOf(time))) {
                Files.deleteIfExists(file.getKey());
            }
        }
        return true;
    }

    /** Only the files with a name of ours. */
    private Map<Path, LocalDate> daysByFile() throws IOException {
        Map<Path, LocalDate> days = new HashMap<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(folder, "????-??-??.{csv,jsonl,events.jsonl}")) {
                for (Path file : files) {
                    try {
                        days.put(
                                file,
                                LocalDate.parse(file.getFileName().toString().substring(0, 10)));
                    } catch (DateTimeParseException notOurs) {
                        // It only looks like a date.
                    }
                }
            }
        }
        return days;
    }

    private static LocalDate dayOf(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    /** What must come before the next record: the header that a CSV file lacks, or the end of a torn line. */
    private static String lead(Path file, long size) throws IOException {
        if (size < CSV_HEADER.length() && file.toString().endsWith(".csv")) {
            String present = Files.readString(file, StandardCharsets.ISO_8859_1);
            return CSV_HEADER.startsWith(present) ? CSV_HEADER.substring(present.length()) : "\n" + CSV_HEADER;
        }
        if (size == 0) {
            return "";
        }
        try (SeekableByteChannel channel = Files.newByteChannel(file)) {
            ByteBuffer last = ByteBuffer.allocate(1);
            channel.position(size - 1).read(last);
            return last.get(0) == '\n' ? "" : "\n";
        }
    }

    /** Takes back what a full disk cut short: half of 205.5 would read as a temperature of 20. */
    static void append(SeekableByteChannel channel, String text) throws IOException {
        long size = channel.size();
        ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            if (bytes.position() > 0) {
                channel.truncate(size);
            }
            throw e;
        }
    }
}
