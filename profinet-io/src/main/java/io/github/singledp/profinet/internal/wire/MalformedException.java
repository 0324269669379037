// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

/** Received bytes are not what they claim to be. */
public final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    MalformedException(String message) {
        super(message, null, false, false);
    }
}
