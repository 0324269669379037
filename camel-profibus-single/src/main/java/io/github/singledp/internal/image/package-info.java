// SPDX-License-Identifier: Apache-2.0
/** From decoded inputs to the images that each consumer is due. Not API. */
@NullMarked
package io.github.singledp.internal.image;

import org.jspecify.annotations.NullMarked;
