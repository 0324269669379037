// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

/** The topics of one line. */
public record Topics(String line) {
    private static final String STATE = "/state";

    public Topics {
        if (!line.matches("[^+#\\p{Cc}]{1,200}")) {
            throw new IllegalArgumentException("plant.line=" + line
                    + " cannot be part of an MQTT topic; use 1 to 200 characters, without + and #");
        }
    }

    String status() {
        return "singledp/" + line + "/status";
    }

    String state(int address) {
        return "singledp/" + line + "/" + address + STATE;
    }

    String command(int address) {
        return "singledp/" + line + "/" + address + "/command";
    }

    String result(int address) {
        return "singledp/" + line + "/" + address + "/result";
    }

    String event(int address) {
        return "singledp/" + line + "/" + address + "/event";
    }

    static boolean isState(String topic) {
        return topic.endsWith(STATE);
    }

    static String historyOf(String stateTopic) {
        return stateTopic.substring(0, stateTopic.length() - STATE.length()) + "/history";
    }
}
