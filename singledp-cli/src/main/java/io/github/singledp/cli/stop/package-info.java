// SPDX-License-Identifier: Apache-2.0
/** How a signal ends a command. */
@NullMarked
package io.github.singledp.cli.stop;

import org.jspecify.annotations.NullMarked;
