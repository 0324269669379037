// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of a damaged store page by page, as SQLite's file format describes them. SQLite itself finds its rows
 * through other pages, so one bad page may hide them all.
 */
final class Salvage implements AutoCloseable {
    private static final int PAGE = 4096;
    private static final int TABLE_LEAF = 0x0D;
    private static final int MOST_LOCAL = PAGE - 35;
    private static final int LEAST_LOCAL = (PAGE - 12) * 32 / 255 - 23;
    private static final int MOST_RECORD_BYTES = 16 << 20;

    private final FileChannel file;

    Salvage(Path path) throws IOException {
        this.file = FileChannel.open(path);
    }

    long pages() throws IOException {
        return file.size() / PAGE;
    }

    /** Those that are intact, with the ids of their rows. Pages count from 1. */
    List<Entry> entriesOn(long number) {
        List<Entry> entries = new ArrayList<>();
        ByteBuffer page = page(number);
        int cells = page.get(0) == TABLE_LEAF ? Math.min(page.getChar(3), PAGE / 4) : 0;
        for (int cell = 0; cell < cells; cell++) {
            Optional.ofNullable(entryAt(page, page.getChar(8 + 2 * cell))).ifPresent(entries::add);
        }
        return entries;
    }

    /** All zeros if the disk cannot read it. */
    private ByteBuffer page(long number) {
        ByteBuffer page = ByteBuffer.allocate(PAGE);
        try {
            file.read(page, (number - 1) * PAGE);
            return page.clear();
        } catch (IOException unreadable) {
            return ByteBuffer.allocate(PAGE);
        }
    }

    private @Nullable Entry entryAt(ByteBuffer page, int offset) {
        try {
            long length = varint(page.position(offset));
            long id = varint(page);
            return length > MOST_RECORD_BYTES ? null : entry(id, record(page, (int) length));
        } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            return null;
        }
    }

    /** What does not fit the page goes on in a chain of overflow pages. */
    private ByteBuffer record(ByteBuffer page, int length) {
        int spread = LEAST_LOCAL + (length - LEAST_LOCAL) % (PAGE - 4);
        int local = length <= MOST_LOCAL ? length : spread <= MOST_LOCAL ? spread : LEAST_LOCAL;
        ByteBuffer record = ByteBuffer.allocate(length).put(take(page, local));
        for (ByteBuffer link = page; record.hasRemaining(); ) {
            link = page(Integer.toUnsignedLong(link.getInt()));
            record.put(link.slice(4, Math.min(record.remaining(), PAGE - 4)));
        }
        return record.flip();
    }

    /** The columns are id, target, payload, is_event and size. The size doubles as a check. */
    private static @Nullable Entry entry(long id, ByteBuffer record) {
        long headerLength = varint(record);
        long[] types = LongStream.generate(() -> varint(record)).limit(5).toArray();
        if (record.position() != headerLength) {
            return null;
        }
        String target = text(record, types[1]);
        String payload = text(record, types[2]);
        Entry entry = new Entry(id, target, payload, integer(record, types[3]) == 0 ? Kind.MEASUREMENT : Kind.EVENT);
        return integer(record, types[4]) == entry.size() && payload.indexOf(0) < 0 ? entry : null;
    }

    private static String text(ByteBuffer record, long type) {
        return StandardCharsets.UTF_8
                .decode(take(record, (int) (type - 13) / 2))
                .toString();
    }

    /** The types 1 to 4 are its length, and 8 and 9 stand for 0 and 1. */
    private static long integer(ByteBuffer record, long type) {
        long value = type == 9 ? 1 : 0;
        for (int at = 0; type <= 4 && at < type; at++) {
            value = (value << 8) | Byte.toUnsignedLong(record.get());
        }
        return value;
    }

    private static ByteBuffer take(ByteBuffer from, int length) {
        ByteBuffer taken = from.slice(from.position(), length);
        from.position(from.position() + length);
        return taken;
    }

    private static long varint(ByteBuffer bytes) {
        long value = 0;
        for (int at = 0, next = -1; next < 0 && at < 8; at++) {
            next = bytes.get();
            value = (value << 7) | (next & 0x7F);
        }
        return value;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
