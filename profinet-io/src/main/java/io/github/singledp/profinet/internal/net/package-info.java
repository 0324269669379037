// SPDX-License-Identifier: Apache-2.0
/** Frames and datagrams on one network interface. Not API. */
@NullMarked
package io.github.singledp.profinet.internal.net;

import org.jspecify.annotations.NullMarked;
