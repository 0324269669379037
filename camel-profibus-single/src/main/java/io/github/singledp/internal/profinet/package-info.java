/** Joins a controller to a PROFINET gateway. Not API. */
@NullMarked
package io.github.singledp.internal.profinet;

import org.jspecify.annotations.NullMarked;
