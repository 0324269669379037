// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The values that a device has had lately, by the fields of an image. It is written from the manuals' bit tables. */
final class DeviceHistory {
    /** The firmware's loop, late replies and a slow bus cycle. */
    private static final long IMAGE_AGE = Duration.ofSeconds(3).toNanos();

    /** While commands wait, the parameter module makes one read of its round in this time. */
    private static final long TURN = Duration.ofMillis(250).toNanos();

    /** What a consumer polls, if it polls anything. */
    static final Map<String, Integer> POLLED = new TreeMap<>(
            Map.of("xpHeating", Codes.XP, "setpoint2", Codes.SECOND_SETPOINT, "temperature", Codes.TEMPERATURE));

    private static final String PARAMETER = "parameters.";
    private static final String ABSENT = "absent";
    private static final String SINGLE = "collective alarm1 - pump level flow systemError autotuneError ";
    private static final String SSC = SINGLE + "- - filmTemperature sensorBreak pressureHigh - nearlyEmpty";
    private static final Map<String, String> ALARM_BITS = Map.of(
            "ssc",
            SSC,
            "sbc-t",
            SSC,
            "sbc",
            SINGLE + "supplyTemperature - - sensorBreak - - runningDry",
            "r2400",
            "alarm1 alarm2",
            "r2500",
            "alarm1 alarm2",
            "r4000",
            "alarm1 alarm2 - alarm1Low alarm2Low restartLockout heaterCurrent heaterShortCircuit");

    /** {@code models} are those whose images have the field. */
    private record Field(String name, String models, Function<Zone, Object> shown, Function<Integer, Object> truth) {}

    private final Unit unit;
    private final SimulatedController device;
    private final Traits traits;
    private final Ticker ticker;
    private final List<Field> fields;
    /** By zone and field: the present value, and when each earlier one ended. */
    private final Object[][] present;

    private final List<List<Map<Object, Long>>> ended = new ArrayList<>();
    private final int[] alarmBits;
    private final boolean[] sensorBroken;

    /** By zone: since when an alarm, a cool-down or an evacuation has been under way, and when one last was. */
    private final long[] mayStopSince;

    private final long[] mayStopUntil;

    /** How much longer than usual images show the old setpoint, as a new one waits for its confirmation. */
    long confirmationDelay;

    /** By its start, the end of each time in which a {@link Mishap} kept the news from the master. */
    private final NavigableMap<Long, Long> heldUp = new TreeMap<>();

    private long pollsEndedAt;

    DeviceHistory(Unit unit, Traits traits, Ticker ticker) {
        this.traits = traits;
        this.mayStopSince = new long[unit.zones + 1];
        this.mayStopUntil = new long[unit.zones + 1];
        Arrays.fill(mayStopSince, Long.MAX_VALUE);
        Arrays.fill(mayStopUntil, Long.MIN_VALUE);
        this.unit = unit;
        this.device = unit.device;
        this.ticker = ticker;
        this.alarmBits = new int[unit.zones + 1];
        this.sensorBroken = new boolean[unit.zones + 1];
        String all = String.join(" ", VirtualPlant.MODELS);
        String single = "ssc sbc sbc-t";
        Stream<Field> ofImage = Stream.of(
                        new Field("temperature", all, Zone::temperature, this::temperature),
                        new Field("setpoint", all, Zone::setpoint, zone -> degrees(zone, Codes.SETPOINT)),
                        mode("on", all, Zone::on, Mode.ON),
                        mode("secondSetpoint", all, Zone::secondSetpoint, Mode.SECOND_SETPOINT),
                        mode("autotuning", all, Zone::autotuning, Mode.TUNING),
                        mode("coolDown", single, Zone::coolDown, Mode.COOLING_DOWN),
                        mode("evacuating", single, Zone::evacuating, Mode.EVACUATING),
                        mode("leakStop", single, Zone::leakStop, Mode.LEAK_STOP),
                        mode("externalSensor", "ssc sbc-t", Zone::externalSensor, Mode.EXTERNAL_SENSOR),
                        value("returnTemperature", "ssc sbc-t", Zone::returnTemperature, 0x12),
                        value("filmTemperature", "ssc sbc-t", Zone::filmTemperature, 0x14),
                        value("flow", "ssc sbc-t", Zone::flow, 0x15),
                        value("pressure", "ssc sbc-t", Zone::pressure, 0x16),
                        value("power", "ssc", Zone::power, 0x17),
                        value("output", unit.module.hasImage() ? single : all, Zone::output, 0x60),
                        new Field("remote", all, Zone::remote, zone -> device.isRemote()),
                        new Field("ramping", "r2400 r2500 r4000", Zone::ramping, zone -> false),
                        new Field(
                                "alarms",
                                all,
                                zone -> zone.alarms() == null ? null : Set.copyOf(zone.alarms()),
                                this::alarms),
                        new Field("undefinedAlarmBits", all, Zone::undefinedAlarmBits, this::undefinedAlarmBits))
                .map(field -> List.of(field.models.split(" ", -1)).contains(unit.model.name())
                        ? field
                        : new Field(field.name, "", field.shown, zone -> ABSENT));
        this.fields = Stream.concat(
                        ofImage,
                        POLLED.keySet().stream().filter(unit.polled::contains).map(this::polled))
                .toList();
        this.present = new Object[unit.zones + 1][fields.size()];
        for (int zone = 0; zone <= unit.zones; zone++) {
            ended.add(fields.stream()
                    .<Map<Object, Long>>map(field -> new HashMap<>())
                    .toList());
        }
        sample();
    }

    private Field mode(String name, String models, Function<Zone, Object> shown, Mode mode) {
        return new Field(name, models, shown, zone -> device.is(zone, mode));
    }

    private Field value(String name, String models, Function<Zone, Object> shown, int code) {
        return new Field(
                name,
                models,
                zone -> scaleless((BigDecimal) shown.apply(zone)),
                zone -> scaleless(degrees(zone, code)));
    }

    private Field polled(String name) {
        int code = POLLED.get(name);
        return new Field(
                PARAMETER + name,
                "",
                zone -> zone.parameters() == null ? null : zone.parameters().get(name),
                zone -> code == Codes.TEMPERATURE && temperature(zone).equals(ABSENT)
                        ? ABSENT
                        : device.shown(zone, code));
    }

    /** Zero is the same in every scale. */
    private static BigDecimal scaleless(BigDecimal value) {
        return value != null && value.signum() == 0 ? BigDecimal.ZERO : value;
    }

    /** The value with the decimal places of the image, which the channel may not share. */
    BigDecimal degrees(int zone, int code) {
        return unit.module.hasImage() ? device.shownInImage(zone, code) : device.shown(zone, code);
    }

    /** Whether the channel has finer temperatures than the image, so that no setpoint can go from one to the other. */
    boolean hasScaleMismatch() {
        return device.shown(1, Codes.SETPOINT).scale()
                > degrees(1, Codes.SETPOINT).scale();
    }

    /** How long a value that comes through the parameter channel may be shown: one round of reads, or one takeover. */
    long pollAge() {
        return IMAGE_AGE
                + (8L * unit.zones + 6)
                        * (unit.module.hasImage() ? traits.roundTripNanos() : 2 * traits.roundTripNanos() + TURN)
                        * (unit.polled.isEmpty() ? 1 : 2);
    }

    /** A round of polled parameters, which takes turns with one other round and with commands. */
    private long parameterAge() {
        return IMAGE_AGE + 2L * POLLED.size() * unit.zones * (2 * traits.roundTripNanos() + TURN);
    }

    /** The master has lost the station. What it has polled so far must not show again. */
    void pollsEnd() {
        pollsEndedAt = ticker.nanos();
    }

    void mishapBegins() {
        heldUp.put(ticker.nanos(), Long.MAX_VALUE);
    }

    void mishapEnds() {
        heldUp.put(heldUp.lastKey(), ticker.nanos());
    }

    boolean isHeldUp() {
        return !heldUp.isEmpty() && heldUp.lastEntry().getValue() == Long.MAX_VALUE;
    }

    /** The time that lies this long before, not counting mishaps. */
    private long before(long time, long age) {
        long oldest = time - age;
        for (Map.Entry<Long, Long> mishap :
                heldUp.headMap(time, false).descendingMap().entrySet()) {
            oldest -= mishap.getValue() > oldest ? Math.min(mishap.getValue(), time) - mishap.getKey() : 0;
        }
        return oldest;
    }

    /** Whether every polled parameter is there, and as the device has it now. */
    boolean hasPresentParameters(ProcessImage image) {
        return fields.stream()
                .filter(field -> field.name.startsWith(PARAMETER))
                .allMatch(field -> image.zones().stream()
                        .allMatch(zone -> Objects.requireNonNullElse(field.shown.apply(zone), ABSENT)
                                .equals(field.truth.apply(zone.zone()))));
    }

    /** An earlier tuning may have run out unsampled. */
    void tuningBegan(int zone) {
        ended.get(zone).get(indexOf("autotuning")).put(false, ticker.nanos());
    }

    private int indexOf(String field) {
        return fields.stream().map(Field::name).toList().indexOf(field);
    }

    boolean couldStopSince(int zone, long time) {
        return mayStopSince[zone] != Long.MAX_VALUE || mayStopUntil[zone] >= time;
    }

    boolean couldStopThroughout(int zone, long since) {
        return mayStopSince[zone] <= since;
    }

    /** Whether the result of a read that was asked for at this time is a value that the device has had since. */
    boolean hasHad(CommandResult read, long askedAt) {
        int zone = read.zone();
        BigDecimal value = (BigDecimal) read.value();
        if (!read.parameter().equals("temperature")) {
            return isSame(device.shown(zone, Codes.XP), value);
        }
        sample(zone);
        return Stream.concat(
                        Stream.of(present[zone][0]),
                        ended.get(zone).get(0).entrySet().stream()
                                .filter(end -> end.getValue() >= askedAt - IMAGE_AGE)
                                .map(Map.Entry::getKey))
                .anyMatch(had -> had instanceof BigDecimal degrees
                        && Decimals.isNear(
                                value.scale() < degrees.scale() ? value : degrees,
                                value.scale() < degrees.scale() ? degrees : value));
    }

    private Object temperature(int zone) {
        BigDecimal value = degrees(zone, Codes.TEMPERATURE);
        boolean told = unit.module.hasImage() || value.unscaledValue().intValue() == Short.MAX_VALUE;
        return sensorBroken[zone] && told ? ABSENT : value;
    }

    private List<String> alarmNames() {
        return List.of(ALARM_BITS.get(unit.model.name()).split(" ", -1));
    }

    private Object alarms(int zone) {
        Set<String> alarms = new HashSet<>();
        if (alarmBits[zone] != 0) {
            List<String> names = alarmNames();
            IntStream.range(0, names.size())
                    .filter(bit -> (alarmBits[zone] >> bit & 1) != 0)
                    .forEach(bit -> alarms.add(names.get(bit)));
            alarms.remove("-");
        }
        if (sensorBroken[zone]) {
            alarms.add("sensorBreak");
        }
        if (unit.model.isMultizone() && device.hasErrors(zone)) {
            alarms.addAll(List.of("systemError", "autotuneError"));
        }
        return alarms;
    }

    /** Bit 2 has no meaning in any manual. */
    private Object undefinedAlarmBits(int zone) {
        return (alarmBits[zone] & 4) == 0 ? ABSENT : (Object) 4;
    }

    /** Raises one alarm, or none. */
    void drawAlarm(int zone, Random random) {
        int bit = random.nextInt(2 * alarmNames().size());
        boolean named = bit < alarmNames().size()
                && !Set.of("-", "sensorBreak").contains(alarmNames().get(bit));
        alarmBits[zone] = named || bit == 2 ? 1 << bit : 0;
        device.setAlarmBits(zone, alarmBits[zone]);
    }

    void setSensorBroken(int zone, boolean broken) {
        sensorBroken[zone] = broken;
        device.setSensorBroken(zone, broken);
    }

    /** To be called whenever the device may have changed. */
    void sample() {
        for (int zone = 1; zone <= unit.zones; zone++) {
            sample(zone);
        }
    }

    void sample(int zone) {
        boolean mayStop = alarmBits[zone] != 0
                || sensorBroken[zone]
                || device.hasErrors(zone)
                || device.is(zone, Mode.COOLING_DOWN)
                || device.is(zone, Mode.EVACUATING);
        mayStopUntil[zone] = mayStopSince[zone] == Long.MAX_VALUE ? mayStopUntil[zone] : ticker.nanos();
        mayStopSince[zone] = mayStop ? Math.min(mayStopSince[zone], ticker.nanos()) : Long.MAX_VALUE;
        for (int index = 0; index < fields.size(); index++) {
            Object value = fields.get(index).truth.apply(zone);
            if (!value.equals(present[zone][index])) {
                ended.get(zone).get(index).put(present[zone][index], ticker.nanos());
                present[zone][index] = value;
            }
        }
    }

    /**
     * The first field of the zone that the device has not had, or null.
     *
     * @param time that of the image
     *
     */
    String falseField(Zone zone, long time, long setpointReadSince) {
        sample(zone.zone());
        for (int index = 0; index < fields.size(); index++) {
            Field field = fields.get(index);
            Object shown = Objects.requireNonNullElse(field.shown.apply(zone), ABSENT);
            // In remote mode the outputs rule the setpoint, unless the controller rejects them.
            boolean polled = !unit.module.hasImage()
                    || (field.name.equals("setpoint") && (!zone.remote() || zone.setpointRejected()));
            long oldest = field.name.startsWith(PARAMETER)
                    ? Math.max(pollsEndedAt, before(time, parameterAge()))
                    : Math.min(
                            before(time, polled ? pollAge() : IMAGE_AGE),
                            field.name.equals("setpoint")
                                    ? Math.min(setpointReadSince, time - IMAGE_AGE - confirmationDelay)
                                    : time);
            Long end = ended.get(zone.zone()).get(index).get(shown);
            if (!shown.equals(present[zone.zone()][index])
                    && (end == null || end < oldest)
                    && !(shown.equals(ABSENT) && mayBeAbsent(field, zone, time))
                    && !(field.name.equals("setpoint") && isRounded(shown, zone.zone(), index, oldest))) {
                return field.name + "=" + shown + " of zone " + zone.zone() + ", which is "
                        + present[zone.zone()][index];
            }
        }
        boolean rejected = Boolean.TRUE.equals(zone.setpointRejected());
        return rejected && !device.hasRejectedSetpointSince(zone.zone(), time - IMAGE_AGE) ? "setpointRejected" : null;
    }

    /** A channel may have fewer decimal places than the image, and so round a setpoint, or more. */
    private boolean isRounded(Object shown, int zone, int field, long oldest) {
        boolean coarse = unit.model.isMultizone() && traits.has(Habit.SHOWS_WHOLE_DEGREES);
        return shown instanceof BigDecimal number
                && Stream.concat(
                                Stream.of(present[zone][field]),
                                ended.get(zone).get(field).entrySet().stream()
                                        .filter(end -> end.getValue() >= oldest)
                                        .map(Map.Entry::getKey))
                        .anyMatch(had -> had instanceof BigDecimal value
                                && (coarse
                                        ? mayReadAlike(value.doubleValue(), number.doubleValue())
                                        : traits.has(Habit.SHOWS_TENTHS_IN_CHANNEL) && value.compareTo(number) == 0));
    }

    /** Whether a channel in whole degrees, which may round or cut the tenths, cannot tell {@code known} from the truth. */
    static boolean mayReadAlike(double actual, double known) {
        return Math.abs(actual - known) < 1 || Math.round(actual) == (long) known;
    }

    private boolean mayBeAbsent(Field field, Zone zone, long time) {
        if (field.name.startsWith(PARAMETER)) {
            return true;
        }
        if (!unit.module.hasImage()) {
            return Set.of(
                            "secondSetpoint",
                            "autotuning",
                            "coolDown",
                            "evacuating",
                            "remote",
                            "ramping",
                            "alarms",
                            "undefinedAlarmBits")
                    .contains(field.name);
        }
        boolean measured = present[zone.zone()][fields.indexOf(field)] instanceof BigDecimal;
        boolean cannotAsk = !zone.remote() && (!unit.module.hasChannel() || Boolean.TRUE.equals(zone.evacuating()));
        boolean overtaken = !zone.remote()
                && ended.get(zone.zone()).get(fields.indexOf(field)).values().stream()
                        .anyMatch(end -> end >= time - IMAGE_AGE);
        // A setpoint that is being read anew, and a value whose scale is in doubt.
        return field.name.equals("setpoint")
                ? !zone.remote()
                        || device.hasRejectedSetpointSince(zone.zone(), time - pollAge())
                        || wasLocalSince(zone.zone(), time - pollAge())
                : measured && (cannotAsk || overtaken);
    }

    private boolean wasLocalSince(int zone, long time) {
        return ended.get(zone).get(indexOf("remote")).getOrDefault(false, Long.MIN_VALUE) >= time;
    }

    /** The nearest setpoint that the controller allows. */
    static double withinLimits(Unit unit, int zone, double setpoint) {
        return Math.min(
                unit.device.parameter(zone, Codes.HIGHEST),
                Math.max(unit.device.parameter(zone, Codes.LOWEST), setpoint));
    }

    /** The same digits, decimal places included. */
    static boolean isSame(BigDecimal expected, BigDecimal shown) {
        return shown != null && expected.scale() == shown.scale() && expected.compareTo(shown) == 0;
    }
}
