// SPDX-License-Identifier: Apache-2.0
/** The tests of {@code singledp check}. */
@NullMarked
package io.github.singledp.cli.check;

import org.jspecify.annotations.NullMarked;
