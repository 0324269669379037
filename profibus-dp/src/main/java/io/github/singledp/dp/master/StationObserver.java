// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

/** What every user of a station hears. All calls come from the thread that steps the bus, and must not block. */
public interface StationObserver {
    /** The station is not in data exchange. This repeats while the fault lasts. */
    void lost(Fault fault, long now);

    /** Time passes. Called many times a second, whatever the state of the bus. */
    void tick(long now);
}
