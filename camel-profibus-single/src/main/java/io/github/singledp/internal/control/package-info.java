// SPDX-License-Identifier: Apache-2.0
/**
 * What all controllers share: takeover, the parameter channel and commands. Not API.
 *
 * <p>All of it runs on the bus thread and does no I/O. Its futures complete on that thread as replies come in; when a
 * station is lost they are dropped, and the queue gives the running command its result.
 */
@NullMarked
package io.github.singledp.internal.control;

import org.jspecify.annotations.NullMarked;
