// SPDX-License-Identifier: Apache-2.0
/** GSDML files, in which vendors describe their PROFINET devices. */
@NullMarked
package io.github.singledp.profinet.gsdml;

import org.jspecify.annotations.NullMarked;
