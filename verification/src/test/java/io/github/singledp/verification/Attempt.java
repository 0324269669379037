// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * One command of a user who tries again after a failure. Commands that are drawn one by one hardly ever repeat a value,
 * and mostly fail by a loss, after which the master forgets what it knew.
 */
record Attempt(Intent intent, Mishap mishap) {
    /** What a series of attempts is about. */
    enum Aim {
        STORE,
        EXTERNAL_TEMPERATURE,
        SWITCH_OFF;

        boolean suits(Unit unit) {
            return switch (this) {
                case STORE -> unit.module.hasChannel();
                case EXTERNAL_TEMPERATURE ->
                    unit.module == ModuleKind.EXTENDED_COMBINED && unit.onStop == OnStop.RELEASE;
                case SWITCH_OFF -> unit.module.hasImage();
            };
        }
    }

    static List<Attempt> series(Aim aim, Unit unit, Random random) {
        Intent.Draw draw = new Intent.Draw(unit, 1 + random.nextInt(unit.zones), random);
        return switch (aim) {
            case STORE -> stores(draw, random);
            case EXTERNAL_TEMPERATURE -> {
                List<Attempt> series = new ArrayList<>(List.of(plain(draw.externalTemperature(60.0))));
                for (int more = 0; more < 3; more++) {
                    series.add(new Attempt(
                            draw.externalTemperature(60.0 + random.nextInt(3)),
                            random.nextInt(4) == 0 ? Mishap.NONE : Mishap.LOST_ANSWER));
                }
                yield series;
            }
            case SWITCH_OFF -> List.of(plain(draw.on(true)), new Attempt(draw.on(false), Mishap.OLD_STATUS));
        };
    }

    /** Goes back and forth between two values of one cell. Each kind stays near the budget of two stores. */
    private static List<Attempt> stores(Intent.Draw draw, Random random) {
        int code = random.nextBoolean() ? Codes.SETPOINT : Codes.XP;
        double one = (code == Codes.SETPOINT ? 100 : 1) + random.nextInt(40);
        Intent setOne = draw.write(code, one, false);
        Intent storeOne = draw.write(code, one, true);
        Intent storeOther = draw.write(code, one + 1, true);
        Mishap either = random.nextBoolean() ? Mishap.LOST_ANSWER : Mishap.LOST_REQUEST;
        return switch (random.nextInt(3)) {
            case 0 ->
                Stream.of(storeOne, storeOther, storeOne, storeOther)
                        .map(store -> new Attempt(store, Mishap.LOST_ANSWER))
                        .toList();
            case 1 -> List.of(plain(storeOne), new Attempt(storeOther, either), plain(setOne), plain(storeOne));
            default -> List.of(plain(setOne), new Attempt(storeOne, either), plain(storeOne));
        };
    }

    private static Attempt plain(Intent intent) {
        return new Attempt(intent, Mishap.NONE);
    }
}
