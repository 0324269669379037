// SPDX-License-Identifier: Apache-2.0
/** An OPC UA server on Eclipse Milo. */
@NullMarked
package io.github.singledp.opcua.internal;

import org.jspecify.annotations.NullMarked;
