// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.stop;

/** A {@link StopRequest} has ended a wait. */
public final class StoppedException extends Exception {
    private static final long serialVersionUID = 1;
}
