package io.github.singledp.profinet.internal.wire;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One way in which a slot is not as expected.
 *
 * @param moduleIdent the module that is really there
 */
public record ModuleDiff(int slot, long moduleIdent, Kind kind) {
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
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        ofModule(in.u16()).ifPresent(kinds::add);
        for (int submodules = in.u16(); submodules > 0; submodules--) {
            ofSubmodule(in.skip(6).u16()).ifPresent(kinds::add);
        }
        return kinds.stream().map(kind -> new ModuleDiff(slot, ident, kind)).toList();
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
