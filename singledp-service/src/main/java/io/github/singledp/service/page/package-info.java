// SPDX-License-Identifier: Apache-2.0
/** The live page and the metrics. Not API. */
@NullMarked
package io.github.singledp.service.page;

import org.jspecify.annotations.NullMarked;
