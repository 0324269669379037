// SPDX-License-Identifier: Apache-2.0
/** What the service and the command line both need. */
@NullMarked
package io.github.singledp.service.support;

import org.jspecify.annotations.NullMarked;
