// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.support;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.github.singledp.internal.command.Bodies;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.model.Spelling;
import java.util.Collection;

/** Lets the command line read users' text within the component's limits, and name its faults in the same words. */
public final class UserInput {
    private UserInput() {}

    public static JsonFactory boundedJson() {
        return Bodies.boundedJson();
    }

    public static String problemIn(JsonProcessingException failure) {
        return Bodies.problemIn(failure);
    }

    public static String quote(Object text) {
        return Refusal.quote(text);
    }

    public static String didYouMean(String typed, Collection<String> names, String otherwise) {
        return Spelling.didYouMean(typed, names, otherwise);
    }
}
