// SPDX-License-Identifier: Apache-2.0
/** The journal on the command line. */
@NullMarked
package io.github.singledp.cli.events;

import org.jspecify.annotations.NullMarked;
