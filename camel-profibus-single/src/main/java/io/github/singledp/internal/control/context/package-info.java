/** The settings and the clock that all parts of a controller share. Not API. */
@NullMarked
package io.github.singledp.internal.control.context;

import org.jspecify.annotations.NullMarked;
