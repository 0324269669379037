// SPDX-License-Identifier: Apache-2.0
/** Keeps messages until their destination has them. Not API. */
@NullMarked
package io.github.singledp.gateway.internal.outbox;

import org.jspecify.annotations.NullMarked;
