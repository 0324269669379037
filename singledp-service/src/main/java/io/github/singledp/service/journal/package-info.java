// SPDX-License-Identifier: Apache-2.0
/** The events of all controllers, kept on disk and put into words. */
@NullMarked
package io.github.singledp.service.journal;

import org.jspecify.annotations.NullMarked;
