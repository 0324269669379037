package io.github.singledp.internal.control;

import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.control.context.ControllerSettings;

/** All that it takes to run one controller on a PROFIBUS master. */
public record Wiring(BusSettings bus, StationSettings station, ControllerSettings controller) {}
