/** The journal on the command line. */
@NullMarked
package io.github.singledp.cli.events;

import org.jspecify.annotations.NullMarked;
