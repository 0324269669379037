// SPDX-License-Identifier: Apache-2.0
/** The HTTP API: images for everyone who can reach it, and commands for its users. */
@NullMarked
package io.github.singledp.service.api;

import org.jspecify.annotations.NullMarked;
