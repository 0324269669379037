// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one command. A batch gets {@link CommandResults}, a list of these.
 *
 * @param ok true only if the controller confirmed
 * @param id the command's id: a string or a number
 * @param parameter the parameter's name, however the command spelt it
 * @param value what was read or written: a {@code BigDecimal}, or a {@code Boolean} for a switch
 * @param message the cause and the cure of a failure
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
public record CommandResult(
        boolean ok,
        @Nullable Object id,
        @Nullable String parameter,
        @Nullable Action action,
        @Nullable Integer zone,
        @Nullable Object value,
        @Nullable Reason reason,
        @Nullable String message) {}
