// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One way in which a slot is not as expected.
 *
 * @param moduleIdent the module that is really there
 * @param subslot {@link #WHOLE_MODULE}, or the submodule that differs
 */
public record ModuleDiff(int slot, long moduleIdent, int subslot, Kind kind) {
    public static final int WHOLE_MODULE = 0;

    private static final int BLOCK = 0x8104;
    private static final int NEW_FORMAT = 0x8000;

    /** A pending diagnosis is listed in the same block, but is no difference. */
    public enum Kind {
        MISSING,
        WRONG,
        /** Another module, which the device holds to be compatible. */
        SUBSTITUTE,
        /** Another controller or a supervisor has it. */
        LOCKED
    }

    public static List<ModuleDiff> parseAll(List<Block> blocks) {
        List<ModuleDiff> differences = new ArrayList<>();
        for (Reader in : Block.ofType(BLOCK, blocks)) {
            for (int apis = in.u16(); apis > 0; apis--) {
                for (int modules = in.skip(4).u16(); modules > 0; modules--) {
                    differences.addAll(module(in));
                }
            }
        }
        return differences;
    }

    private static List<ModuleDiff> module(Reader in) {
        int slot = in.u16();
        long ident = in.u32();
        List<ModuleDiff> differences = new ArrayList<>();
        ofModule(in.u16()).ifPresent(kind -> differences.add(new ModuleDiff(slot, ident, WHOLE_MODULE, kind)));
        for (int submodules = in.u16(); submodules > 0; submodules--) {
            int subslot = in.u16();
            ofSubmodule(in.skip(4).u16())
                    .ifPresent(kind -> differences.add(new ModuleDiff(slot, ident, subslot, kind)));
        }
        return differences;
    }

    private static Optional<Kind> ofModule(int state) {
        return switch (state) {
            case 0 -> Optional.of(Kind.MISSING);
            case 2 -> Optional.empty();
            case 3 -> Optional.of(Kind.SUBSTITUTE);
            default -> Optional.of(Kind.WRONG);
        };
    }

    private static Optional<Kind> ofSubmodule(int state) {
        if ((state & NEW_FORMAT) == 0) {
            return switch (state) {
                case 2 -> Optional.of(Kind.LOCKED);
                case 4 -> Optional.empty();
                case 7 -> Optional.of(Kind.SUBSTITUTE);
                default -> Optional.of(Kind.WRONG);
            };
        }
        // 0 is ours, and 1 is ours but not ready yet.
        int owner = state >> 7 & 0x0F;
        if (owner > 1) {
            return Optional.of(Kind.LOCKED);
        }
        return switch (state >> 11 & 0x0F) {
            case 0 -> Optional.empty();
            case 1 -> Optional.of(Kind.SUBSTITUTE);
            default -> Optional.of(Kind.WRONG);
        };
    }
}
