package io.github.singledp.internal.control.takeover;

import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.SetpointControl;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** How a process module begins behind a gateway, where no other module can be configured to read the state in. */
public final class GatewayStart {
    private GatewayStart() {}

    /** The first connection sends what the user has stated. Later ones adopt what the controller shows. */
    public static Stage stage(Context context, Stage.Host host) {
        Layout layout = context.memory().layout();
        InitialState initial = context.memory().initial();
        BigDecimal stated = initial.setpoint();
        Scales scales = context.settings().scalesWithoutReading();
        if (stated == null || initial.on() == null || scales == null) {
            return new Resumption(context, host, layout, true, null);
        }
        BigDecimal setpoint = Decimals.fit("initialSetpoint", stated, scales.temperature());
        Set<Switch> switches = EnumSet.noneOf(Switch.class);
        if (initial.on()) {
            switches.add(Switch.ON);
        }
        if (Boolean.TRUE.equals(initial.secondSetpoint())) {
            switches.add(Switch.SECOND_SETPOINT);
        }
        List<ZoneControl> zones = IntStream.rangeClosed(1, layout.moduleZones())
                .limit(context.settings().zones())
                .mapToObj(zone -> ZoneControl.setting(zone, SetpointControl.known(setpoint, null), switches))
                .toList();
        context.memory().setScales(scales);
        return new ProcessSession(context, host, ProcessSession.Origin.DECISION, new Zones(layout, zones), null);
    }
}
