// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/**
 * When one consumer wants an image, and with which parameters.
 *
 * @param heartbeat zero for none
 */
public record EmitPolicy(
        Duration interval, BigDecimal deadband, Duration heartbeat, boolean everyCycle, List<Parameter> parameters) {}
