// SPDX-License-Identifier: Apache-2.0
/** Routes in the Java DSL, to copy. Not API. */
@NullMarked
package io.github.singledp.examples;

import org.jspecify.annotations.NullMarked;
