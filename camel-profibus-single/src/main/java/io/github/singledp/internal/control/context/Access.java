// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

/** Which of a controller's modules can be reached. */
public enum Access {
    ANY_MODULE,
    /** The GSD file lacks the parameter module, in which a takeover would read. */
    FIXED_MODULE,
    /** A gateway has fixed the module, and may clear the outputs whenever ours are not valid. */
    GATEWAY
}
