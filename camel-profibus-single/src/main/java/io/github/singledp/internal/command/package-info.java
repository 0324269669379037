// SPDX-License-Identifier: Apache-2.0
/** From a message body to checked commands, and from their outcomes to results. Not API. */
@NullMarked
package io.github.singledp.internal.command;

import org.jspecify.annotations.NullMarked;
