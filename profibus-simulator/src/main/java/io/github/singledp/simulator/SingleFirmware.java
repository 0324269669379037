// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** An SSC, SBC or SBC-T. Parameter 0x1B selects °C with 0, °F with 1 and tenths of °C with 2; 0xE5 selects psi with 1. */
final class SingleFirmware extends Firmware {
    private static final int UNIT = 0x1B;
    private static final int UNIT_FAHRENHEIT = 10;
    private static final int UNIT_TENTHS = 20;
    private static final int PRESSURE = 0x16;
    private static final int PRESSURE_UNIT = 0xE5;
    private static final int[] SETPOINTS = {
        Codes.SETPOINT, Codes.SECOND_SETPOINT, Codes.LOWEST_SETPOINT, Codes.HIGHEST_SETPOINT
    };
    private static final IoLengths IMAGE = new IoLengths(3, 17);
    private static final IoLengths EXTENDED_IMAGE = new IoLengths(7, 23);
    /** The parameters behind the image's measured values, in order. */
    private static final int[] WORDS = {Codes.TEMPERATURE, 0x12, 0x15, 0x16, 0x17, 0x14};

    private final Loop loop;
    private final Map<Integer, Mode> modeCodes =
            Map.of(Codes.ON, Mode.ON, Codes.TUNING, Mode.TUNING, 0xD7, Mode.EXTERNAL_SENSOR, 0xA7, Mode.LEAK_STOP);
    /** In tenths. Null while the sensor is in control. */
    @Nullable
    Integer busTemperature;

    /** In tenths. Null while the image carries the sensor by which the unit controls. */
    @Nullable
    Integer shownSensor;

    SingleFirmware(String model) {
        super(model, List.of(new Loop(1, 550, 800)));
        loop = loops.get(0);
        loop.values.put(UNIT, UNIT_TENTHS);
    }

    @Override
    List<IoLengths> images() {
        return model.equals("ssc") ? List.of(IMAGE, EXTENDED_IMAGE) : List.of(IMAGE);
    }

    @Override
    Map<Integer, Mode> modeCodes() {
        return modeCodes;
    }

    @Override
    int notRemoteError() {
        return 0x03;
    }

    @Override
    int temperaturePlaces() {
        return has(Habit.SHOWS_TENTHS_IN_CHANNEL) ? 1 : displayPlaces();
    }

    private int displayPlaces() {
        return loop.value(UNIT) == UNIT_TENTHS ? 1 : 0;
    }

    @Override
    int imagePlacesOf(int code) {
        boolean temperature = code == Codes.TEMPERATURE || code == Codes.SETPOINT || code == 0x12 || code == 0x14;
        return temperature ? displayPlaces() : placesOf(code);
    }

    @Override
    int rawInImage(Loop zone, int code) {
        return code == Codes.TEMPERATURE && shownSensor != null
                ? rounded(shownSensor, displayPlaces())
                : super.rawInImage(loop, code);
    }

    private int tenths(int raw) {
        return displayPlaces() == 1 ? raw : 10 * raw;
    }

    @Override
    boolean drops(Bytes image) {
        return has(Habit.DROPS_TELEGRAM) && remote && !loop.allowsSetpoint(tenths(setpointAt(image, 0)));
    }

    @Override
    int placesOf(int code) {
        if (code == PRESSURE && isPsi()) {
            return 0;
        }
        return code == 0x12 || code == 0x14 ? temperaturePlaces() : super.placesOf(code);
    }

    @Override
    int read(Loop zone, int code) {
        int temperature = (int) Math.round(loop.temperature);
        int heating = Math.max(0, loop.outputPercent());
        return switch (code) {
            case 0x12 -> temperature - 20;
            case 0x13 -> temperature;
            case 0x14 -> temperature + 2 * heating;
            case 0x15 -> loop.is(Mode.ON) ? 125 : 0;
            case PRESSURE -> loop.is(Mode.ON) ? (isPsi() ? 460 : 32) : 0;
            case 0x17 -> heating * 9 / 10;
            default -> super.read(loop, code);
        };
    }

    @Override
    boolean write(Loop zone, int code, int tenths) {
        int unit = loop.value(UNIT);
        boolean changed = super.write(loop, code, tenths);
        if (code == UNIT && changed) {
            later(true, () -> convert(unit, tenths));
        }
        return changed;
    }

    @Override
    void enter(Loop zone, int code, int tenths) {
        int unit = loop.value(UNIT);
        super.enter(loop, code, tenths);
        if (code == UNIT) {
            convert(unit, tenths);
        }
    }

    private void convert(int from, int to) {
        DoubleUnaryOperator toCelsius = tenths -> from == UNIT_FAHRENHEIT ? (tenths - 320) / 1.8 : tenths;
        DoubleUnaryOperator conversion =
                toCelsius.andThen(tenths -> to == UNIT_FAHRENHEIT ? tenths * 1.8 + 320 : tenths);
        int step = to == UNIT_TENTHS ? 1 : 10;
        loop.temperature = conversion.applyAsDouble(loop.temperature);
        for (int code : SETPOINTS) {
            loop.values.put(code, step * (int) Math.round(conversion.applyAsDouble(loop.value(code)) / step));
        }
    }

    private boolean isPsi() {
        return loop.value(PRESSURE_UNIT) != 0;
    }

    @Override
    Bytes image(int length) {
        ByteBuffer image = ByteBuffer.allocate(length).put((byte) bit(loop.setpointRefused, 0));
        for (int code : WORDS) {
            image.putShort((short) (codes.has(code) ? rawInImage(loop, code) : 0));
        }
        boolean stillShownOn = has(Habit.SHOWS_END_OF_COOL_DOWN_FIRST) && loop.secondsSinceCoolDown < 0.2;
        int status = bit(loop.is(Mode.ON) || stillShownOn, 0)
                | bit(loop.is(Mode.COOLING_DOWN), 1)
                | bit(loop.is(Mode.EXTERNAL_SENSOR), 2)
                | bit(loop.is(Mode.LEAK_STOP), 3)
                | bit(loop.is(Mode.EVACUATING), 4)
                | bit(loop.is(Mode.SECOND_SETPOINT), 5)
                | bit(loop.is(Mode.TUNING), 6)
                | bit(!remote, 7);
        image.put((byte) loop.outputPercent())
                .put((byte) loop.alarmBits)
                .put((byte) (loop.alarmBits >> 8 | bit(loop.sensorBroken, 3)))
                .put((byte) status);
        return Bytes.copyOf(image.array());
    }

    @Override
    void takeImage(Bytes outputs) {
        if (drops(outputs)) {
            loop.setpointRefused = true;
            return;
        }
        int control = outputs.unsigned(2);
        int rose = control & ~loop.lastControl;
        loop.lastControl = control;
        busTemperature = null;
        if (!remote) {
            return;
        }
        takeSetpoint(loop, tenths(setpointAt(outputs, 0)));
        if ((rose & 0x10) != 0) {
            loop.set(Mode.EVACUATING, true);
            observer.accept(new Change.OfMode(1, Mode.EVACUATING, true));
        }
        if ((control & (loop.endedBy == Mode.EVACUATING ? 0x10 : 0x02)) == 0) {
            loop.endedBy = null;
        }
        if (loop.endedBy == null) {
            follow(loop, Mode.ON, (control & 0x01) != 0);
            boolean finishing = has(Habit.FINISHES_COOL_DOWN) && loop.is(Mode.COOLING_DOWN) && loop.is(Mode.ON);
            follow(loop, Mode.COOLING_DOWN, finishing || (control & 0x02) != 0);
        }
        follow(loop, Mode.EXTERNAL_SENSOR, (control & 0x04) != 0 && codes.has(0xD7));
        follow(loop, Mode.LEAK_STOP, (control & 0x08) != 0);
        follow(loop, Mode.SECOND_SETPOINT, (control & 0x20) != 0);
        followTuning(loop, (control & 0x40) != 0, (rose & 0x40) != 0);
        if (outputs.length() == EXTENDED_IMAGE.outputBytes() && (control & 0x80) != 0) {
            int tenths = tenths(outputs.signed16(3));
            busTemperature = tenths >= -300 && tenths <= 4000 ? tenths : null;
        }
    }

    @Override
    void disconnected() {
        busTemperature = null;
    }
}
