// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** What a GSDML file says about cyclic data. Names are in the file's primary language. */
public record Gsdml(
        String vendor, int vendorId, int deviceId, List<AccessPoint> accessPoints, List<ModuleItem> modules) {
    public static final int MOST_BYTES = 8 << 20;

    /**
     * One variant of the device's head, with its network interface.
     *
     * @param instance the last part of the UUID by which the device is called
     * @param minDeviceInterval the shortest cycle, in units of 31.25 microseconds, as are the send clocks
     * @param reductionRatios the numbers of send clocks that a cycle may last
     */
    public record AccessPoint(
            ModuleItem module,
            int slot,
            int instance,
            boolean advancedStartup,
            int minDeviceInterval,
            ValueList sendClocks,
            ValueList reductionRatios,
            List<UsableModule> usableModules) {}

    /**
     * Where an access point takes a module.
     *
     * @param usedSlots where the module is by default
     * @param fixedSlots where it always is
     */
    public record UsableModule(ModuleItem module, ValueList allowedSlots, ValueList usedSlots, ValueList fixedSlots) {}

    /** A module with the submodules that it has by default, in the order of their subslots. */
    public record ModuleItem(String id, String name, long identNumber, List<Submodule> submodules) {
        /** The sum over its submodules. */
        public IoLengths lengths() {
            return new IoLengths(
                    submodules.stream()
                            .mapToInt(each -> each.lengths().outputBytes())
                            .sum(),
                    submodules.stream()
                            .mapToInt(each -> each.lengths().inputBytes())
                            .sum());
        }
    }

    /** Its records are in the order in which they must be written. */
    public record Submodule(
            long api, int subslot, long identNumber, IoLengths lengths, List<ParameterRecord> records) {}

    /** Start-up parameters, with the file's default values. */
    public record ParameterRecord(int index, Bytes data) {}

    /** Throws a {@link GsdmlException} if the file is no usable GSDML. */
    public static Gsdml read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(in.readNBytes(MOST_BYTES + 1));
        } catch (NoSuchFileException e) {
            throw new IOException("there is no GSDML file " + file.toAbsolutePath(), e);
        } catch (IOException e) {
            throw new IOException("the GSDML file %s cannot be read: %s".formatted(file.toAbsolutePath(), e), e);
        } catch (GsdmlException e) {
            throw new GsdmlException(file + ": " + e.getMessage());
        }
    }

    /** Throws a {@link GsdmlException} if the bytes are no usable GSDML. */
    public static Gsdml parse(byte[] content) {
        if (content.length > MOST_BYTES) {
            throw new GsdmlException(
                    "the file is larger than the %d MiB that a GSDML file may have".formatted(MOST_BYTES >> 20));
        }
        return new GsdmlParser(XmlElement.parse(content)).gsdml();
    }
}
