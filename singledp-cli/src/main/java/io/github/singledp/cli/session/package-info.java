// SPDX-License-Identifier: Apache-2.0
/** The connection to one controller. Not API. */
@NullMarked
package io.github.singledp.cli.session;

import org.jspecify.annotations.NullMarked;
