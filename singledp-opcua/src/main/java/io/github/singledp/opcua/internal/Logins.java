// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.gateway.internal.block.Users;
import java.net.InetAddress;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.jspecify.annotations.Nullable;

/** Logs the plant file's users in, with their token as the password. */
final class Logins extends AbstractUsernameIdentityValidator {
    private static final class OfUser extends DefaultUsernameIdentity {
        final Users.Login login;

        OfUser(String name, Users.Login login) {
            super(name);
            this.login = login;
        }
    }

    private final @Nullable Users users;

    Logins(@Nullable Users users) {
        this.users = users;
    }

    static Optional<Users.Login> of(Optional<Session> session) {
        return session.map(Session::getIdentity)
                .filter(OfUser.class::isInstance)
                .map(identity -> ((OfUser) identity).login);
    }

    /** Milo would take a password in clear from a client that ignores the endpoint's policy. */
    @Override
    protected Identity.UsernameIdentity validateUsernameToken(
            Session session, UserNameIdentityToken token, UserTokenPolicy policy, SignatureData signature)
            throws UaException {
        if (requireNonNullElse(token.getEncryptionAlgorithm(), "").isEmpty()
                && session.getSecurityConfiguration().getSecurityPolicy() == SecurityPolicy.None) {
            throw new UaException(StatusCodes.Bad_IdentityTokenRejected);
        }
        return super.validateUsernameToken(session, token, policy, signature);
    }

    @Override
    protected Identity.@Nullable UsernameIdentity authenticateUsernamePassword(
            Session session, String name, String password) {
        InetAddress from = requireNonNullElse(session.getClientAddress(), InetAddress.getLoopbackAddress());
        return users == null
                ? null
                : users.logIn(name, password, from)
                        .map(login -> new OfUser(name, login))
                        .orElse(null);
    }
}
