// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.CommandResult;
import io.github.singledp.camel.SingleDpEndpoint;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The plant file's users, as a plugin of the Camel context. Without it there are none. */
public interface Users {
    /** Someone who has logged in. Each call looks at the rights that they have by then. */
    interface Login {
        boolean mayWrite(SingleDpEndpoint controller, Map<String, @Nullable Object> command);

        /** Through a producer that has this user's rights. */
        CompletableFuture<CommandResult> send(SingleDpEndpoint controller, Map<String, @Nullable Object> command);
    }

    Optional<Login> logIn(String name, String token, InetAddress from);
}
