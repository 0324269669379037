// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control;

import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.Subscription;

/** A controller as the endpoints see it. */
public sealed interface Controller permits MasteredController, OverheardController {
    /** Any thread may call it. */
    void submit(Batch batch);

    /** For the bus thread. */
    void subscribe(Subscription subscription);

    /** For the bus thread. */
    void unsubscribe(Subscription subscription);

    Publisher publisher();
}
