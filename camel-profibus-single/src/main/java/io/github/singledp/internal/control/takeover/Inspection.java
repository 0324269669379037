// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Resolution;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.context.ScaleVerdict;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.session.ScaleCheck;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Looks at a station in a process module, with Rd_Inp and before any outputs. It holds the status against what is
 * expected, from a takeover's readings or from the outputs that the station holds, and so finds the {@link Observation}
 * from which a session starts.
 */
public final class Inspection implements Stage {

    static final String UNKNOWN_STATE = "the controller's state cannot be learnt, so no outputs are sent: ";

    private static final String CANNOT_RESUME =
            "the outputs that the station holds are unknown, or do not fit the options";

    /** The inputs of a module that has just been configured may be anything until the firmware has looked. */
    private static final long FIRMWARE_LOOP =
            ReplyClock.LONGEST_FIRMWARE_LOOP + Duration.ofMillis(50).toNanos();

    /** After this, inputs that have not freshened never will. */
    private static final long PATIENCE = 3 * FIRMWARE_LOOP;

    /** A status that does not come must leave the put-back its share of a stop's six seconds. */
    private static final long LONGEST_WIND_DOWN = Duration.ofSeconds(3).toNanos();

    private final Context context;
    private final Host host;
    private final Observation expected;

    /** Null for a station that is being resumed. */
    private final @Nullable Adoption adoption;

    private final @Nullable Observation owed;

    /** False if the station must be configured anew. The inspection then only notes the state to put back. */
    private final boolean resumable;
    /** One look in another scale may be down to an operator who has just changed the unit, so it takes two. */
    private final boolean scaleWasInDoubt;

    private ReplyClock.@Nullable Mark firstLook;
    private @Nullable List<ZoneInputs> status;
    private @Nullable ZoneInputs lastLook;
    private long stopBy = Long.MAX_VALUE;

    private Inspection(
            Context context,
            Host host,
            Observation expected,
            @Nullable Adoption adoption,
            @Nullable Observation owed,
            boolean resumable) {
        this.context = context;
        this.host = host;
        this.expected = expected;
        this.adoption = adoption;
        this.owed = owed;
        this.resumable = resumable;
        this.scaleWasInDoubt = context.memory().scale().isInDoubt();
    }

    static Inspection ofConfigured(Context context, Host host, Adoption adoption, @Nullable Observation owed) {
        return new Inspection(
                context, host, adoption.state, adoption, owed == null ? null : owed.in(adoption.state.layout()), false);
    }

    /**
     * For a station that is still in data exchange. It goes on with the outputs that it holds.
     *
     * @param outputs what Rd_Outp gave, if anything. All zeros are what a station holds that has had none.
     * @param wanted false if its module or watchdog is not the one of the options
     */
    public static Inspection ofResumed(
            Context context, Host host, Layout layout, @Nullable Bytes outputs, boolean wanted) {
        Bytes zeros = Bytes.copyOf(new byte[layout.lengths().outputBytes()]);
        Observation last = context.memory().last();
        boolean told = outputs != null && outputs.length() == zeros.length() && !outputs.isAllZero();
        boolean remembered = last != null && last.layout().equals(layout);
        boolean inForce =
                told || (remembered && outputs == null && context.memory().areOutputsInForce());
        Certainty certainty = inForce ? Certainty.HELD : Certainty.FORMER;
        Observation held = !told && remembered
                ? requireNonNull(last).afterGap(certainty)
                : Observation.ofOutputs(layout, told ? requireNonNull(outputs) : zeros, certainty);
        return new Inspection(context, host, held, null, null, wanted && inForce);
    }

    /** Whether a refused configuration would be that of the wanted module. */
    public boolean isConfiguring() {
        return adoption != null && firstLook == null;
    }

    @Override
    public IoLengths module() {
        return expected.layout().lengths();
    }

    @Override
    public @Nullable Bytes outputs() {
        return null;
    }

    /**
     * The status counts only after a wait: earlier outputs, or an empty buffer, may still be on their way through the
     * firmware. The wait starts again when the image is filled, and when a cool-down or an evacuation ends, as "on" may
     * be shown a moment longer. It also does when local mode ends, as the firmware heeds its output buffer from then on.
     */
    @Override
    public void inputs(Bytes inputs) {
        ReplyClock clock = context.clock();
        Bytes image = inputs.slice(0, expected.layout().image().inputBytes());
        boolean filled = !context.memory().isBlank(image) && !ParameterChannel.isLeftOver(image);
        ZoneInputs look = filled ? context.model().decode(image, 1) : null;
        firstLook = firstLook == null || restartsWait(lastLook, look) ? clock.mark() : firstLook;
        lastLook = look;
        long waited = clock.now() - firstLook.time();
        if ((waited < FIRMWARE_LOOP || !clock.isSettled(firstLook)) && !(filled && showsHeldOutputs(image))) {
            return;
        }
        if (filled) {
            status = expected.layout().decode(image);
            if (adoption == null) {
                resume(expected.with(status), image);
            } else {
                takeOver(adoption, status, image, waited >= PATIENCE);
            }
        } else if (waited >= PATIENCE && context.can().isDirect()) {
            goWithoutStatus(ReadInputs.STALE);
        } else if (clock.isOverdue(firstLook)) {
            context.offline("the gateway sends a blank process image; check its link to the controller");
        }
    }

    /**
     * Whether the first outputs would be the very bytes that the station holds and obeys, which leaves nothing to wait for.
     * A model with a cool-down is no such case, as it may be off while it still shows "on".
     */
    private boolean showsHeldOutputs(Bytes image) {
        if (!resumable
                || !context.can().isDirect()
                || Switch.anyEndsSwitchedOff(context.model().switches())) {
            return false;
        }
        List<ZoneInputs> shown = expected.layout().decode(image);
        return expected.all(zone -> shown.get(zone.number() - 1).obeys()
                && shown.get(zone.number() - 1).active().equals(zone.switches()));
    }

    private static boolean restartsWait(@Nullable ZoneInputs before, @Nullable ZoneInputs now) {
        return now != null
                && (before == null
                        || (before.isOnItsWayOff() && !now.isOnItsWayOff())
                        || (!before.remote() && now.remote()));
    }

    private void takeOver(Adoption read, List<ZoneInputs> shown, Bytes image, boolean lastTry) {
        boolean remote = shown.get(0).remote();
        Memory memory = context.memory();
        String mismatch = ScaleCheck.mismatch(context, read.scales, 1, shown.get(0), memory.readings());
        memory.scale().setInDoubt(mismatch != null);
        Set<Switch> contradicted = remote ? read.contradictedBy(shown) : Set.of();
        Findings findings = context.knowledge().findings();
        boolean disturbed = findings.readInputs() == ReadInputs.DISTURBED;
        if (mismatch == null && remote && (owed != null || (disturbed && !contradicted.isEmpty()))) {
            putBack(requireNonNullElse(owed, expected), shown, image);
        } else if (mismatch == null && contradicted.isEmpty()) {
            context.knowledge().found(disturbed ? ReadInputs.DISTURBED : ReadInputs.FRESH);
            begin(expected.with(shown), image);
        } else if (!lastTry) {
            return;
        } else if (mismatch != null) {
            if (remote && scaleWasInDoubt) {
                memory.scale().setMismatch(new ScaleVerdict.Mismatch(mismatch, resolutionRead()));
            }
            host.block(UNKNOWN_STATE + mismatch);
        } else if (!memory.disagreesAgain()) {
            // Status or parameters may be out of date, or starting the module has changed the controller. The
            // comparison that precedes a new takeover finds out which.
            host.takeOverAnew(null, "status and parameters disagree on " + contradicted);
        } else if (findings.leaving() == Findings.Leaving.CLEARS_STATE) {
            context.knowledge().found(ReadInputs.DISTURBED);
            putBack(expected, shown, image);
        } else if (contradicted.contains(Switch.ON)) {
            goWithoutStatus(ReadInputs.STALE);
        } else {
            // The parameters only suggest which setpoint is selected, and a digital input can mislead them.
            begin(expected.with(shown), image);
        }
    }

    private Resolution resolutionRead() {
        return Resolution.of(context.model(), context.memory().readings());
    }

    private void putBack(Observation before, List<ZoneInputs> shown, Bytes image) {
        if (owed == null) {
            context.warn("the controller changes whenever its process module starts; the first outputs put that back,"
                    + " but only module=parameter avoids it");
        }
        begin(
                before.map(Certainty.OWED, zone -> {
                    ZoneInputs now = shown.get(zone.number() - 1);
                    boolean staysOff = !now.is(Switch.ON) && zone.seeing(now).mayStop();
                    Set<Switch> switches = Switch.those(
                            context.model().switches(),
                            which -> which == Switch.AUTOTUNING
                                    ? now.is(which)
                                    : zone.switches().contains(which) && !(which == Switch.ON && staysOff));
                    return new Observation.Zone(zone.number(), zone.setpoint(), switches, zone.mayStop());
                }),
                image);
    }

    private void resume(Observation seen, Bytes image) {
        // Whether a gateway kept our bit high through the gap is unknown.
        boolean foreignEvacuation = requireNonNull(status).get(0).is(Switch.EVACUATING)
                && !(context.can().isDirect() && seen.has(Switch.EVACUATING));
        boolean canWatch = context.can().isDirect() && context.scales() != null;
        boolean resumes = canResume(seen);
        if (!resumes || (foreignEvacuation && !canWatch && context.mayLeave())) {
            host.takeOverAnew(null, resumes ? "an evacuation cannot be watched" : CANNOT_RESUME);
        } else if (foreignEvacuation && !canWatch) {
            context.offline("an evacuation is under way that any outputs would disturb; wait for its end");
        } else {
            begin(seen, image);
        }
    }

    /** Without a channel, the controller must have the held setpoints, and their scale must be known. */
    private boolean canResume(Observation seen) {
        if (!resumable || context.can().hasChannel() || !context.can().isDirect()) {
            return resumable;
        }
        if (context.scales() == null && context.settings().holds()) {
            context.warn("module=" + seen.layout().module() + " cannot be resumed without the option decimals; add it");
        }
        return context.scales() != null
                && (status == null
                        || seen.all(zone -> zone.setpoint().known()
                                || zone.number() > context.settings().zones()));
    }

    @Override
    public void inputsRefused() {
        if (context.can().isDirect()) {
            goWithoutStatus(ReadInputs.REFUSED);
        } else {
            host.enter(new Takeover(context, host, null, null), "the gateway withholds its inputs");
        }
    }

    private void goWithoutStatus(ReadInputs finding) {
        status = null;
        Refusal needsStatus = adoption == null || owed != null ? null : adoption.needsStatus();
        if (adoption == null && !canResume(expected)) {
            host.takeOverAnew(null, CANNOT_RESUME);
            return;
        }
        context.knowledge().found(finding);
        if (needsStatus != null) {
            host.block(UNKNOWN_STATE + needsStatus.getMessage());
        } else {
            begin(requireNonNullElse(owed, expected), null);
        }
    }

    private void begin(Observation start, @Nullable Bytes image) {
        if (adoption != null) {
            context.knowledge().setScales(adoption.scales);
            if (image != null) {
                context.memory().scale().setAccepted(resolutionRead());
            }
        }
        host.enter(
                new ProcessSession(context, host, start, image),
                (image == null ? "no status; the switches are " : "the switches are ") + start.certainty());
    }

    @Override
    public boolean runsBetweenCycles() {
        return status == null || adoption != null;
    }

    @Override
    public Observation atStake() {
        List<ZoneInputs> shown = status;
        if (shown != null && (adoption == null || !shown.get(0).remote())) {
            return expected.with(shown);
        }
        Observation before = requireNonNullElse(owed, expected);
        return shown == null
                ? before
                : before.map(before.certainty(), zone -> zone.seeing(shown.get(zone.number() - 1)));
    }

    @Override
    public boolean owesPutBack() {
        return owed != null;
    }

    /**
     * A takeover is finished first, because the next start can only resume a held station that has had outputs. Before
     * a release, the status is awaited, because it tells the put-back whether heating may be switched on again.
     */
    @Override
    public boolean windsDown() {
        stopBy = Math.min(stopBy, context.clock().now() + LONGEST_WIND_DOWN);
        return context.memory().isHeld()
                ? adoption != null
                : context.clock().now() < stopBy && (adoption != null || status == null);
    }
}
