// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.IOException;

/** A failed connection whose message names the cause and the cure already. */
public final class RefusedException extends IOException {
    private static final long serialVersionUID = 1;

    public RefusedException(String message) {
        super(message);
    }
}
