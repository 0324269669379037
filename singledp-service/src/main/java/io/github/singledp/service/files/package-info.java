// SPDX-License-Identifier: Apache-2.0
/** The files that the service is started with, read with their line numbers. */
@NullMarked
package io.github.singledp.service.files;

import org.jspecify.annotations.NullMarked;
