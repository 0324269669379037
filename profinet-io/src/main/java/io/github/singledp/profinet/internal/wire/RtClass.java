// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

/** The two ways to ask for unsynchronised real-time frames, the usual one first. */
public enum RtClass {
    CLASS_2(2, 0x8000),
    LEGACY_CLASS_1(1, 0xC000);

    /** Both have at least so many FrameIDs. */
    private static final int FRAME_IDS = 0x3800;

    final int code;
    private final int firstFrameId;

    RtClass(int code, int firstFrameId) {
        this.code = code;
        this.firstFrameId = firstFrameId;
    }

    public int frameId(int number) {
        return firstFrameId + number % FRAME_IDS;
    }
}
