package io.github.singledp.camel;

import org.apache.camel.Service;
import org.jspecify.annotations.Nullable;

/** One started consumer's or producer's right to a controller. The bus is touched only once it is attached. */
final class Claim {
    final Options options;
    final Service owner;

    /** Null while the claim is not attached. Only the {@link Plant} sets it. */
    volatile @Nullable SharedController controller;

    Claim(Options options, Service owner) {
        this.options = options;
        this.owner = owner;
    }
}
