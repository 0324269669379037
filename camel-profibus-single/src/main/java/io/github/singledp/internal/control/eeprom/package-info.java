// SPDX-License-Identifier: Apache-2.0
/** Sparing the EEPROM. Not API. */
@NullMarked
package io.github.singledp.internal.control.eeprom;

import org.jspecify.annotations.NullMarked;
