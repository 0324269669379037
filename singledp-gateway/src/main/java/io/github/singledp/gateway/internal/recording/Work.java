// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/** Something to do in the database. */
interface Work<T> {
    T run(Connection connection) throws SQLException, IOException;
}
