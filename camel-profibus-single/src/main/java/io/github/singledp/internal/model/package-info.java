// SPDX-License-Identifier: Apache-2.0
/** What a controller model must tell the component. Not API: it may change in any release. */
@NullMarked
package io.github.singledp.internal.model;

import org.jspecify.annotations.NullMarked;
