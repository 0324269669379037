// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Mac;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What a controller proposes for an application relation (AR). */
public record ConnectRequest(
        RelationId id,
        Mac controller,
        boolean advancedStartup,
        RtClass rtClass,
        Timing timing,
        List<ExpectedSubmodule> submodules) {
    /** An alarm PDU is repeated after this time, so often. Together they outlast the longest hold time. */
    public static final Duration ALARM_TIMEOUT = Duration.ofMillis(500);

    public static final int ALARM_RETRIES = 3;

    static final int INPUT = 1;
    static final int OUTPUT = 2;

    private static final int AR_BLOCK = 0x0101;
    private static final int IOCR_BLOCK = 0x0102;
    private static final int ALARM_CR_BLOCK = 0x0103;
    private static final int EXPECTED_SUBMODULE_BLOCK = 0x0104;

    private static final Bytes STATION_NAME = Bytes.copyOf("singledp".getBytes(StandardCharsets.US_ASCII));
    /** This controller has no registered vendor ID. */
    private static final UUID OBJECT = RpcPacket.object(1, 0, 0);

    private static final int CONTROLLER_AR = 1;
    private static final int ACTIVE_AND_PARAMETERISED_BY_US = 0x11;
    private static final int ADVANCED_STARTUP = 0x4000_0000;
    /** How long the device waits for our next call during the start-up. */
    private static final Duration ACTIVITY_TIMEOUT = Duration.ofSeconds(60);

    private static final int DEVICE_CHOOSES = 0xFFFF;
    private static final int PHASE = 1;
    private static final long AS_SOON_AS_POSSIBLE = 0xFFFF_FFFFL;
    private static final int ALARM_CR = 1;
    private static final int LONGEST_ALARM = 200;
    private static final int STATUS_LENGTH = 1;

    public Bytes encode() {
        Writer out = new Writer().bytes(relation());
        out.bytes(cyclic(INPUT, rtClass.frameId(id.sessionKey()), FrameLayout.ofInputs(submodules)));
        out.bytes(cyclic(OUTPUT, DEVICE_CHOOSES, FrameLayout.ofOutputs(submodules)));
        groups(submodules, ExpectedSubmodule::slot).forEach(slot -> out.bytes(expected(slot)));
        return out.bytes(alarms()).done();
    }

    private Bytes relation() {
        Writer out = new Writer()
                .u16(CONTROLLER_AR)
                .uuid(id.uuid())
                .u16(id.sessionKey())
                .mac(controller)
                .uuid(OBJECT);
        out.u32(ACTIVE_AND_PARAMETERISED_BY_US | (advancedStartup ? ADVANCED_STARTUP : 0));
        out.u16(tenths(ACTIVITY_TIMEOUT))
                .u16(Ethernet.PROFINET)
                .u16(STATION_NAME.length())
                .bytes(STATION_NAME);
        return Block.encode(AR_BLOCK, out);
    }

    private Bytes cyclic(int direction, int frameId, FrameLayout layout) {
        int reference = direction;
        Writer out = new Writer()
                .u16(direction)
                .u16(reference)
                .u16(Ethernet.PROFINET)
                .u32(rtClass.code);
        out.u16(layout.dataLength()).u16(frameId).u16(timing.sendClock()).u16(timing.reductionRatio());
        out.u16(PHASE).zeros(2).u32(AS_SOON_AS_POSSIBLE);
        int watchdogFactor = timing.holdFactor();
        out.u16(watchdogFactor)
                .u16(timing.holdFactor())
                .u16(Frame.HIGH_PRIORITY)
                .zeros(6);
        List<Long> apis =
                submodules.stream().map(ExpectedSubmodule::api).distinct().toList();
        out.u16(apis.size());
        for (long api : apis) {
            out.u32(api);
            positions(out, api, layout.data());
            positions(out, api, layout.consumerStatus());
        }
        return Block.encode(IOCR_BLOCK, out);
    }

    private static void positions(Writer out, long api, List<FrameLayout.Position> all) {
        List<FrameLayout.Position> positions =
                all.stream().filter(each -> each.submodule().api() == api).toList();
        out.u16(positions.size());
        positions.forEach(each ->
                out.u16(each.submodule().slot()).u16(each.submodule().subslot()).u16(each.offset()));
    }

    private static Bytes expected(List<ExpectedSubmodule> slot) {
        Collection<List<ExpectedSubmodule>> apis = groups(slot, ExpectedSubmodule::api);
        Writer out = new Writer().u16(apis.size());
        for (List<ExpectedSubmodule> api : apis) {
            ExpectedSubmodule first = api.get(0);
            out.u32(first.api())
                    .u16(first.slot())
                    .u32(first.moduleIdent())
                    .zeros(2)
                    .u16(api.size());
            api.forEach(submodule -> describe(out, submodule));
        }
        return Block.encode(EXPECTED_SUBMODULE_BLOCK, out);
    }

    private static void describe(Writer out, ExpectedSubmodule submodule) {
        IoLengths lengths = submodule.lengths();
        int type = (lengths.inputBytes() > 0 ? INPUT : 0) | (lengths.outputBytes() > 0 ? OUTPUT : 0);
        out.u16(submodule.subslot()).u32(submodule.ident()).u16(type);
        if (submodule.hasInputs()) {
            out.u16(INPUT).u16(lengths.inputBytes()).u8(STATUS_LENGTH).u8(STATUS_LENGTH);
        }
        if (submodule.hasOutputs()) {
            out.u16(OUTPUT).u16(lengths.outputBytes()).u8(STATUS_LENGTH).u8(STATUS_LENGTH);
        }
    }

    private Bytes alarms() {
        Writer out = new Writer().u16(ALARM_CR).u16(Ethernet.PROFINET).zeros(4);
        out.u16(tenths(ALARM_TIMEOUT))
                .u16(ALARM_RETRIES)
                .u16(id.alarmReference())
                .u16(LONGEST_ALARM);
        return Block.encode(ALARM_CR_BLOCK, out.u16(Frame.HIGH_PRIORITY).u16(Frame.LOW_PRIORITY));
    }

    private static int tenths(Duration time) {
        return (int) (time.toMillis() / 100);
    }

    private static <K> Collection<List<ExpectedSubmodule>> groups(
            List<ExpectedSubmodule> submodules, Function<ExpectedSubmodule, K> key) {
        return submodules.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
