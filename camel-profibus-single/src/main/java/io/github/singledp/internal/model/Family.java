// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.List;

/** A vendor's models. Found with {@link java.util.ServiceLoader}, so a jar on the class path adds its own. */
public interface Family {
    List<Model> models();
}
