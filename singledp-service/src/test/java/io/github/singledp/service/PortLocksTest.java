// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class PortLocksTest {
    private final String first = "/dev/" + UUID.randomUUID();
    private final String second = "tcp://" + UUID.randomUUID();

    @Test
    void aServiceGetsAllItsPortsOrNone() {
        try (PortLocks one = new PortLocks();
                PortLocks other = new PortLocks();
                PortLocks third = new PortLocks()) {
            assertThat(one.take(Set.of(second))).isEmpty();

            assertThat(other.take(new TreeSet<>(Set.of(first, second))))
                    .contains("another singledp has the port " + second);

            assertThat(third.take(Set.of(first))).isEmpty();
            one.keepOnly(Set.of());
            assertThat(other.take(Set.of(second))).isEmpty();
        }
    }
}
