// SPDX-License-Identifier: Apache-2.0
/** What belongs to a mould, across the controllers that serve it. */
@NullMarked
package io.github.singledp.cli.recipe;

import org.jspecify.annotations.NullMarked;
