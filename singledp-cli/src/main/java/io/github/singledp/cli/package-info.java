// SPDX-License-Identifier: Apache-2.0
/** The {@code singledp} command. Its arguments and output are the interface; its classes are not API. */
@NullMarked
package io.github.singledp.cli;

import org.jspecify.annotations.NullMarked;
