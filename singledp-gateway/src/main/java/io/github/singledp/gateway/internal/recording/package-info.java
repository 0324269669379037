// SPDX-License-Identifier: Apache-2.0
/** Records images in files and databases. Not API. */
@NullMarked
package io.github.singledp.gateway.internal.recording;

import org.jspecify.annotations.NullMarked;
