/** The live page and the metrics. Not API. */
@NullMarked
package io.github.singledp.cli.page;

import org.jspecify.annotations.NullMarked;
