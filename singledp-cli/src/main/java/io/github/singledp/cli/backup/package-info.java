// SPDX-License-Identifier: Apache-2.0
/** Backup files, and restoring them. Not API. */
@NullMarked
package io.github.singledp.cli.backup;

import org.jspecify.annotations.NullMarked;
