// SPDX-License-Identifier: Apache-2.0
/** Route templates that bridge controllers to MQTT, files and databases. */
@NullMarked
package io.github.singledp.gateway;

import org.jspecify.annotations.NullMarked;
