// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
    private static final ExpectedSubmodule HEAD = new ExpectedSubmodule(0, 0, 1, 1, 1, new IoLengths(0, 0));
    private static final ExpectedSubmodule OUTPUT = new ExpectedSubmodule(0, 1, 2, 1, 1, new IoLengths(2, 0));
    private static final ExpectedSubmodule BOTH = new ExpectedSubmodule(0, 1, 2, 2, 1, new IoLengths(1, 3));

    @Test
    void outputsOfTheHeadStayInvalid() {
        ExpectedSubmodule controlWord = new ExpectedSubmodule(0, 0, 1, 1, 1, new IoLengths(2, 0));
        assertThat(FrameLayout.ofOutputs(List.of(controlWord, OUTPUT))
                        .fill(Bytes.of(1, 2), Set.of(1))
                        .slice(0, 6))
                .hasToString("00 00 00 01 02 80");
    }

    @Test
    void aModulesDataIsSpreadOverItsSubmodules() {
        FrameLayout outputs = FrameLayout.ofOutputs(List.of(HEAD, OUTPUT, BOTH));
        assertThat(outputs.fill(Bytes.of(1, 2, 3), Set.of(1)).slice(0, 8)).hasToString("80 01 02 80 03 80 80 00");
        assertThat(outputs.fill(null, Set.of(1)).slice(0, 8)).hasToString("80 00 00 00 00 00 80 00");
        assertThat(outputs.values(outputs.fill(Bytes.of(1, 2, 3), Set.of(1)), Set.of(1)))
                .hasToString("01 02 03");
        assertThat(outputs.isProvided(Bytes.hex("80 01 02 80 03 00 80"), Set.of(1)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "0002, 8040,",
        "0002, 8080,",
        "0002, 8800, SUBSTITUTE",
        "0002, 9800, WRONG",
        "0002, 8180, LOCKED",
        "0002, 0002, LOCKED",
        "0002, 0001, WRONG",
        "0000, 8000, MISSING",
        "0003, 8000, SUBSTITUTE"
    })
    void moduleStatesAreToldFromDiagnoses(String moduleState, String submoduleState, ModuleDiff.Kind kind) {
        Bytes content =
                Bytes.hex("0001 00000000 0001 0001 00000100" + moduleState + "0001 0001 00000101" + submoduleState);
        assertThat(ModuleDiff.parseAll(List.of(new Block(0x8104, content))))
                .extracting(ModuleDiff::kind)
                .isEqualTo(Stream.ofNullable(kind).toList());
    }

    @Property(tries = 200, seed = "1")
    void anRpcPacketSurvivesBothByteOrders(
            @ForAll boolean little,
            @ForAll long high,
            @ForAll long low,
            @ForAll int sequence,
            @ForAll @Size(max = 100) byte[] body) {
        ByteOrder order = little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        UUID uuid = new UUID(high, low);
        RpcPacket packet = new RpcPacket(
                2,
                0x28,
                order,
                uuid,
                new UUID(low, high),
                uuid,
                Integer.toUnsignedLong(sequence),
                4,
                0,
                Bytes.copyOf(body));
        assertThat(RpcPacket.parse(packet.encode())).isEqualTo(packet);
    }

    @Property(tries = 200, seed = "1")
    void aCounterIsNewerOnlyWhenItHasAdvanced(@ForAll short counter) {
        CyclicFrame frame = CyclicFrame.running(Bytes.EMPTY, counter);
        CyclicFrame next = CyclicFrame.running(Bytes.EMPTY, counter + 1024);
        assertThat(List.of(next.isNewerThan(frame), frame.isNewerThan(next), frame.isNewerThan(frame)))
                .containsExactly(true, false, false);
    }
}
