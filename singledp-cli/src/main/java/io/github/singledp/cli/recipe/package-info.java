/** What belongs to a mould, across the controllers that serve it. */
@NullMarked
package io.github.singledp.cli.recipe;

import org.jspecify.annotations.NullMarked;
