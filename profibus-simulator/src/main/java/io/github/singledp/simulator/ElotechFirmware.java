// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** An R2400, R2500 or R4000. */
final class ElotechFirmware extends Firmware {
    private static final int RESET_ERRORS = 0x9D;
    private static final int TUNING_ERROR = 0x10;
    private static final int SYSTEM_ERROR = 0x80;
    private static final Map<Integer, Mode> MODE_CODES =
            Map.of(Codes.ON, Mode.ON, Codes.TUNING, Mode.TUNING, 0x9C, Mode.SECOND_SETPOINT);

    private final int moduleZones;

    /** Runs the smallest module that holds its zones. */
    ElotechFirmware(String model, int zones) {
        super(
                model,
                IntStream.rangeClosed(1, zones)
                        .mapToObj(zone -> new Loop(zone, 1900, 2050 + 50 * zone))
                        .toList());
        moduleZones = zones > 12 ? 16 : zones + zones % 2;
    }

    @Override
    List<IoLengths> images() {
        return List.of(new IoLengths(3 * moduleZones, 2 + 4 * moduleZones));
    }

    @Override
    Map<Integer, Mode> modeCodes() {
        return MODE_CODES;
    }

    @Override
    int notRemoteError() {
        return 0x07;
    }

    @Override
    int temperaturePlaces() {
        return has(Habit.SHOWS_WHOLE_DEGREES) ? 0 : 1;
    }

    @Override
    int imagePlacesOf(int code) {
        return 1;
    }

    @Override
    boolean write(Loop loop, int code, int tenths) {
        if (code != RESET_ERRORS) {
            return super.write(loop, code, tenths);
        }
        int bits = tenths / 10;
        loop.errorBits &= ~(((bits & 1) != 0 ? SYSTEM_ERROR : 0) | ((bits & 2) != 0 ? TUNING_ERROR : 0));
        return true;
    }

    @Override
    Bytes image(int length) {
        ByteBuffer image = ByteBuffer.allocate(length);
        image.putShort((short) loops.stream()
                .mapToInt(loop -> bit(loop.setpointRefused, loop.number - 1))
                .sum());
        for (Loop loop : loops) {
            int status = bit(!loop.is(Mode.ON), 0)
                    | bit(loop.is(Mode.TUNING), 1)
                    | bit(!remote, 2)
                    | bit(loop.is(Mode.SECOND_SETPOINT), 3)
                    | bit(loop.sensorBroken, 6)
                    | loop.errorBits;
            image.putShort((short) (loop.sensorBroken ? NO_READING : read(loop, Codes.TEMPERATURE)))
                    .put((byte) status)
                    .put((byte) loop.alarmBits);
        }
        return Bytes.copyOf(image.array());
    }

    @Override
    void takeImage(Bytes outputs) {
        for (Loop loop : loops) {
            int at = 3 * (loop.number - 1);
            int control = outputs.unsigned(at + 2);
            int rose = control & ~loop.lastControl;
            loop.lastControl = control;
            if (remote) {
                boolean ramOnly = model.equals("r4000") && (control & 0x04) != 0;
                if (takeSetpoint(loop, setpointAt(outputs, at)) && !ramOnly) {
                    store(loop, Codes.SETPOINT);
                }
                follow(loop, Mode.ON, (control & 0x01) == 0);
                follow(loop, Mode.SECOND_SETPOINT, (control & 0x08) != 0);
                followTuning(loop, (control & 0x02) != 0, (rose & 0x02) != 0);
                loop.errorBits &= ~control;
            }
        }
    }
}
