// SPDX-License-Identifier: Apache-2.0
/** Sets the component up in Spring Boot, from the properties {@code camel.component.singledp.*}. */
@NullMarked
package io.github.singledp.springboot;

import org.jspecify.annotations.NullMarked;
