// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;

/**
 * One module of a GSD file.
 *
 * @param config its identifiers, for Chk_Cfg
 * @param userPrmData its default user parameters, which follow the device's in Set_Prm
 */
public record GsdModule(String name, Bytes config, IoLengths lengths, Bytes userPrmData) {}
