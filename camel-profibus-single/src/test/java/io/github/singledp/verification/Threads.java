// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import java.util.List;
import org.apache.camel.CamelContext;

public final class Threads {
    private Threads() {}

    /** The names of the component's threads that live in this context. */
    public static List<String> of(CamelContext camel) {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.contains("(" + camel.getName() + ")") && name.contains("singledp-"))
                .toList();
    }
}
