// SPDX-License-Identifier: Apache-2.0
/** The commissioning commands. Not API. */
@NullMarked
package io.github.singledp.cli.commands;

import org.jspecify.annotations.NullMarked;
