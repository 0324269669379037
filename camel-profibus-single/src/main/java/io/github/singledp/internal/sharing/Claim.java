// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import org.apache.camel.Service;
import org.jspecify.annotations.Nullable;

/** One started consumer's or producer's right to a controller. The bus is touched only once it is attached. */
public final class Claim {
    volatile Terms terms;
    final Service owner;
    volatile @Nullable SharedController controller;

    Claim(Terms terms, Service owner) {
        this.terms = terms;
        this.owner = owner;
    }

    /** Null while the claim is not attached. */
    public @Nullable SharedController controller() {
        return controller;
    }
}
