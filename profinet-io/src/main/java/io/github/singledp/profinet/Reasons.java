// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.net.Subnet;
import io.github.singledp.profinet.internal.wire.Alarm;
import io.github.singledp.profinet.internal.wire.Dcp.Identity;
import io.github.singledp.profinet.internal.wire.ModuleDiff;
import io.github.singledp.profinet.internal.wire.Status;
import io.github.singledp.profinet.internal.wire.Timing;
import java.util.Collection;
import java.util.List;

/** Why a device is not in data exchange: each text names the cause, and then the cure. */
final class Reasons {
    static final String BUSY =
            "the device is run by another controller, such as a PLC; remove it from that controller's project. After a kill of this program, it is free again within seconds";
    static final String INPUTS_INVALID =
            "the device marks its inputs as not valid; check the power, address and cable of the controller behind it";
    static final String INPUTS_WITHHELD = INPUTS_INVALID
            + ". If that is in order, the device waits for valid outputs while we wait for its inputs; use module=parameter, or restart the route";
    static final String OUTPUTS_REFUSED =
            "the device marks our outputs as not accepted; check its configuration, and the controller behind it";
    static final String NOT_READY =
            "the device has not reported that it is ready; check the controller behind it, and that this host's firewall lets in UDP port "
                    + Ethernet.RPC_PORT;
    static final String ALARM_UNCONFIRMED =
            "the device did not confirm the acknowledgement of its alarm; check the cable";

    private Reasons() {}

    static String noSuchName(String name, String interfaceName) {
        return "no device named %s answers on %s; check its power and the cable, and list the names with 'singledp scan --port profinet://%s'"
                .formatted(name, interfaceName, interfaceName);
    }

    static String duplicateName(String name, Collection<Mac> macs) {
        return "several devices are named %s: %s; give each a name of its own with the vendor's tool"
                .formatted(name, macs);
    }

    static String wrongDevice(Identity device, DeviceSettings settings) {
        return "%s has vendor ID 0x%04X and device ID 0x%04X, but the GSDML file is for 0x%04X and 0x%04X; use this device's file"
                .formatted(device.name(), device.vendorId(), device.deviceId(), settings.vendorId, settings.deviceId);
    }

    static String noAddress(String name) {
        return name + " has no IP address; add the option ip with a free one, or set one with the vendor's tool";
    }

    static String unreachable(Identity device, String interfaceName, List<Subnet> subnets) {
        return "%s has the address %s, which %s cannot reach from its own %s; give %s another address in the device's network"
                .formatted(device.name(), device.ip(), interfaceName, subnets, interfaceName);
    }

    static String foreignAddress(Ipv4 ip, String interfaceName, List<Subnet> subnets) {
        return "ip=%s is no address for a neighbour of %s, which has %s; choose a free one in the same network"
                .formatted(ip, interfaceName, subnets);
    }

    static String addressInUse(Ipv4 ip, Mac owner) {
        return "ip=%s is in use by %s; choose a free address".formatted(ip, owner);
    }

    static String addressNotTaken(Ipv4 ip, String how) {
        return "the device did not take ip=%s (%s); set its address with the vendor's tool".formatted(ip, how);
    }

    static String unanswered(String call, Ipv4 ip) {
        return "no answer to %s from %s; check that no other station has this address, and that this host's firewall lets in UDP from it"
                .formatted(call, ip);
    }

    static String refused(String call, Status status) {
        return "the device refused %s (%s); check that the GSDML file fits its firmware and its configuration"
                .formatted(call, status);
    }

    static String unreadable(String call, String problem) {
        return "the answer to %s cannot be used, as %s; check the GSDML file, or report it with a capture of the traffic"
                .formatted(call, problem);
    }

    static String wrongModule(ModuleDiff difference, long expected) {
        return switch (difference.kind()) {
            case LOCKED -> BUSY;
            case MISSING ->
                "wrong module: slot %d of the device is empty; check the option slot, and that the controller behind the device is on"
                        .formatted(difference.slot());
            case WRONG, SUBSTITUTE ->
                "wrong module: slot %d of the device has %s; set the options module, gsdModule and slot to what it is configured for, and check the GSDML file"
                        .formatted(
                                difference.slot(),
                                difference.moduleIdent() == expected
                                        ? "other submodules than the GSDML file says"
                                        : "module 0x%X, not 0x%X".formatted(difference.moduleIdent(), expected));
        };
    }

    static String silence(Timing timing) {
        return "no data from the device for the hold time of %d ms; check its power and the cable"
                .formatted(timing.holdNanos() / 1_000_000);
    }

    static String stalled(Timing timing) {
        return "this program sent nothing for the hold time of %d ms; if this recurs, lighten the host's load"
                .formatted(timing.holdNanos() / 1_000_000);
    }

    static String aborted(Status status) {
        return "the device ended the connection (%s); if this recurs, check the cable and the host's load"
                .formatted(status);
    }

    static String pulled(Alarm alarm) {
        return "the device has lost a module (%s); check the power and cable of the controller behind it"
                .formatted(alarm);
    }

    static String modulesChanged(Alarm alarm) {
        return "the device's modules have changed (%s); connecting anew".formatted(alarm);
    }
}
