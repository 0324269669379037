// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.telegram.Telegram;

/** How one attempt at a request ended. */
sealed interface Outcome {
    record Reply(Telegram telegram) implements Outcome {}

    enum Miss implements Outcome {
        SILENCE,
        GARBAGE,
        /** Another master has the bus. */
        YIELDED
    }
}
