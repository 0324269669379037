// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks an option on which endpoints must agree if they share a bus or a controller. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
@interface Shared {

    enum Scope {
        BUS,
        CONTROLLER
    }

    Scope[] value() default Scope.CONTROLLER;
}
