// SPDX-License-Identifier: Apache-2.0
/** A PROFINET IO controller for cyclic real-time data, on Linux. Start at {@link IoController}. */
@NullMarked
package io.github.singledp.profinet;

import org.jspecify.annotations.NullMarked;
