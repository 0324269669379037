// SPDX-License-Identifier: Apache-2.0
/** Ties a template's route to the destination of its images. Not API. */
@NullMarked
package io.github.singledp.gateway.internal.block;

import org.jspecify.annotations.NullMarked;
