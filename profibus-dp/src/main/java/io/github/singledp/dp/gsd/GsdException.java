// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

/** A GSD file that cannot be used. The message names the line where there is one. */
public final class GsdException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    GsdException(String message) {
        super(message);
    }
}
