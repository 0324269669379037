// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

/** A GSDML file that cannot be used. The message says why. */
public final class GsdmlException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    GsdmlException(String message) {
        super(message);
    }
}
