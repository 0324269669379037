// SPDX-License-Identifier: Apache-2.0
/** All that the command line may use of the component's insides, one type for each job. */
@NullMarked
package io.github.singledp.internal.tools;

import org.jspecify.annotations.NullMarked;
