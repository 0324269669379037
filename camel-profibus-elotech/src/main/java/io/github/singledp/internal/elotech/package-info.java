// SPDX-License-Identifier: Apache-2.0
/** The Elotech multizone controllers. Not API. */
@NullMarked
package io.github.singledp.internal.elotech;

import org.jspecify.annotations.NullMarked;
