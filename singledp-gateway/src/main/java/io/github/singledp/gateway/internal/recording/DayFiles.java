package io.github.singledp.gateway.internal.recording;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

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
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
        LocalDate day = LocalDate.ofInstant(image.time(), ZoneOffset.UTC);
        return Map.of(day + ".jsonl", Json.of(image) + "\n", day + ".csv", rows(image));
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

    /** Only files with a name of ours go, and only when their whole day is before that time. */
    @Override
    public boolean deleteBefore(Instant time, Set<String> lines) throws IOException {
        String firstKept = LocalDate.ofInstant(time, ZoneOffset.UTC).toString();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                for (Path file : files) {
                    String name = file.getFileName().toString();
                    if (name.matches("\\d{4}-\\d\\d-\\d\\d\\.(csv|jsonl)") && name.compareTo(firstKept) < 0) {
                        Files.deleteIfExists(file);
                    }
                }
            }
        }
        return true;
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
