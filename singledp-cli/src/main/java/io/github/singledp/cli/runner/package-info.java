// SPDX-License-Identifier: Apache-2.0
/** The route runner and the demo. Not API. */
@NullMarked
package io.github.singledp.cli.runner;

import org.jspecify.annotations.NullMarked;
