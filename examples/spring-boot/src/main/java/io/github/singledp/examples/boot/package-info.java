// SPDX-License-Identifier: Apache-2.0
/** The component inside a Spring Boot application, to copy. Not API. */
@NullMarked
package io.github.singledp.examples.boot;

import org.jspecify.annotations.NullMarked;
