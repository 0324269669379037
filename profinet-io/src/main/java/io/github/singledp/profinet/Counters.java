// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import java.util.concurrent.atomic.AtomicLong;

/** What has happened at one device. See {@link Connection} for the meanings. */
final class Counters {
    final AtomicLong exchanges = new AtomicLong();
    final AtomicLong retries = new AtomicLong();
    final AtomicLong timeouts = new AtomicLong();
    final AtomicLong damaged = new AtomicLong();
}
