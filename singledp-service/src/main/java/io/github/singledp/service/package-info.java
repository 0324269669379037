// SPDX-License-Identifier: Apache-2.0
/** The running service: routes on camel-main, their plant file and its reload. It is no API. */
@NullMarked
package io.github.singledp.service;

import org.jspecify.annotations.NullMarked;
