// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.internal.wire.RelationId;
import java.util.Random;
import java.util.UUID;

/** The numbers that tell one controller's requests and relations apart, from each other and from an earlier run's. */
final class Identifiers {
    private final Random random;
    private int sessionKey;

    Identifiers(Random random) {
        this.random = random;
        this.sessionKey = random.nextInt(0x4000);
    }

    int xid() {
        return random.nextInt();
    }

    /** A random UUID, of version 4. */
    UUID uuid() {
        return new UUID((random.nextLong() & ~0xF000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE);
    }

    RelationId relation() {
        sessionKey = sessionKey % 0xFFFF + 1;
        return new RelationId(uuid(), sessionKey);
    }
}
