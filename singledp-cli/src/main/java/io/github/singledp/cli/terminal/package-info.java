// SPDX-License-Identifier: Apache-2.0
/** What all commands share: output, failures, files and Ctrl-C. Not API. */
@NullMarked
package io.github.singledp.cli.terminal;

import org.jspecify.annotations.NullMarked;
