// SPDX-License-Identifier: Apache-2.0
/** PROFINET's frames, RPC packets and blocks, to and from bytes. Not API. */
@NullMarked
package io.github.singledp.profinet.internal.wire;

import org.jspecify.annotations.NullMarked;
