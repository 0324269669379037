// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.camel.Shared.Scope;
import io.github.singledp.internal.wiring.Network;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of an endpoint. The component holds their defaults. */
@UriParams
public class SingleDpConfiguration implements Cloneable {
    /**
     * Where the bus is connected: a serial port such as /dev/ttyUSB0 or COM3, tcp://host:port for a transparent serial
     * server, profinet://interface/name for a PROFINET gateway, or sim for the simulator. Required.
     */
    @UriParam
    private @Nullable String port;

    /** The speed of the bus, in bits per second, such as 187500 or 187.5k. The default is the lowest that all six models take. */
    @UriParam(defaultValue = "93750")
    @Shared(Scope.BUS)
    private int baudRate = 93750;

    /** The address that singledp itself has on the bus, from 0 to 125. No controller may have the same. */
    @UriParam(defaultValue = "1")
    @Shared(Scope.BUS)
    private int masterAddress = 1;

    /** How long to wait for a reply, on top of the time that request and reply need on the wire. */
    @UriParam(defaultValue = "50ms")
    @Shared(Scope.BUS)
    private Duration replyTimeout = Duration.ofMillis(50);

    /** How often an unanswered request is repeated before the controller counts as offline. */
    @UriParam(defaultValue = "3")
    @Shared(Scope.BUS)
    private int retries = 3;

    /**
     * If a controller hears nothing from us for this long, it leaves data exchange. 0 turns that off. The default is
     * twice the time of a cycle in which no station answers, and at least 2s. With listenOnly, this is how long a
     * controller may go unheard before it counts as offline.
     */
    @UriParam
    @Shared({Scope.BUS, Scope.CONTROLLER})
    private @Nullable Duration watchdog;

    /**
     * The least time from the start of one cycle to the start of the next. 0 runs as fast as the wire allows.
     * Takeovers, commands and parameter polls do not wait for the next cycle.
     */
    @UriParam(defaultValue = "20ms")
    @Shared({Scope.BUS, Scope.CONTROLLER})
    private Duration cycleTime = Duration.ofMillis(20);

    /** Never transmit. Another master, such as a PLC, runs the bus, and the images are decoded from its telegrams. */
    @UriParam
    @Shared(Scope.BUS)
    private boolean listenOnly;

    /** Before its first telegram, singledp listens for another master. The line must be silent for this long. */
    @UriParam(label = "advanced", defaultValue = "300ms")
    @Shared(Scope.BUS)
    private Duration listenTime = Duration.ofMillis(300);

    /**
     * How long controllers wait before they reply, in bit times. Raise it for an adapter that is slow to switch from
     * sending to receiving.
     */
    @UriParam(label = "advanced", defaultValue = "11")
    @Shared(Scope.BUS)
    private int minTsdr = 11;

    /**
     * Have the Linux kernel switch the RS-485 transceiver with the RTS line, as on-board serial ports need.
     * Termination, polarity and delays stay as the system set them, and the log warns if the driver has no such mode.
     * If false, the mode of the port is left as it is.
     */
    @UriParam(label = "advanced")
    @Shared(Scope.BUS)
    private boolean rs485;

    /** The controller: ssc, sbc, sbc-t, r2400, r2500 or r4000. Required. */
    @UriParam
    @Shared
    private @Nullable String model;

    /**
     * A label for the controller, such as Mould 7, for its images, logs, health check and metrics. One line of at most
     * 64 characters. It is enough that one of the endpoints of a controller states it.
     */
    @UriParam
    private @Nullable String name;

    /**
     * Labels for the zones in the images, from zone 1 on and separated by commas. A backslash before a comma makes it part of a name. The rules for name apply.
     */
    @UriParam
    private @Nullable String zoneNames;

    /** C or F, as the controller is set. It only labels the numbers, on the live page and in OPC UA. */
    @UriParam
    private @Nullable String temperatureUnit;

    /** A label for the flow, such as l/min. */
    @UriParam(label = "advanced")
    private @Nullable String flowUnit;

    /** A label for the pressure, such as bar. */
    @UriParam(label = "advanced")
    private @Nullable String pressureUnit;

    /** A label for the power, such as kW. */
    @UriParam(label = "advanced")
    private @Nullable String powerUnit;

    /** Elotech: the number of zones in use, from 1 to 16. Required for these models. */
    @UriParam
    @Shared
    private @Nullable Integer zones;

    /**
     * Elotech: the number of zones that the module has room for. By default the smallest of 2, 4, 6, 8, 10, 12 and 16
     * that holds all the zones that the controller has, in use or not.
     */
    @UriParam
    @Shared
    private @Nullable Integer moduleZones;

    /**
     * What is exchanged in each cycle: process, parameter or combined; for the SSC also extended or extended-combined.
     * Behind a PROFINET gateway the default is parameter.
     */
    @UriParam(defaultValue = "combined", enums = "process,parameter,combined,extended,extended-combined")
    @Shared
    private @Nullable String module;

    /**
     * What becomes of the station when its last endpoint stops. With release it leaves data exchange. With hold it
     * stays there with its last outputs and, unless watchdog is stated, without a watchdog; the next start resumes it.
     * With asFound it is released, unless it was found held: it then stays held, in the module that it has.
     */
    @UriParam(defaultValue = "release", enums = "release,hold,asFound")
    @Shared
    private String onStop = "release";

    /**
     * The GSD file, in which the vendor describes the controller to PROFIBUS masters. Give a path, or classpath: and a
     * resource name.
     */
    @UriParam
    @Shared
    private @Nullable String gsd;

    /**
     * The name of the module to take from the GSD or GSDML file. Needed only if several modules there have the right
     * number of bytes. On PROFINET it may be a list, separated by commas.
     */
    @UriParam(label = "advanced")
    @Shared
    private @Nullable String gsdModule;

    /** PROFINET: the GSDML file of the gateway, as a path or with the prefix classpath:. */
    @UriParam
    @Shared
    private @Nullable String gsdml;

    /** PROFINET: an IP address to give the gateway if it has none. The gateway forgets it when switched off. */
    @UriParam
    @Shared
    private @Nullable String ip;

    /** PROFINET: the slot of the gateway that holds the controller. For several modules, a list such as 1,2. */
    @UriParam
    @Shared
    private @Nullable String slot;

    /**
     * SINGLE: the decimal places of temperatures, as the display shows them. singledp normally reads them from the
     * controller. State them where it cannot, as with listenOnly. They must agree with the parameters, and then settle any doubt
     * about the image.
     */
    @UriParam
    @Shared
    private @Nullable Integer decimals;

    /** SINGLE: the decimal places of the flow, where they cannot be read. */
    @UriParam(label = "advanced", defaultValue = "1")
    @Shared
    private int flowDecimals = 1;

    /** SINGLE: the decimal places of the pressure, where they cannot be read. */
    @UriParam(label = "advanced", defaultValue = "1")
    @Shared
    private int pressureDecimals = 1;

    /** SSC: the decimal places of the power, where they cannot be read. Without them the power is then left out. */
    @UriParam(label = "advanced")
    @Shared
    private @Nullable Integer powerDecimals;

    /** The setpoint to send to all zones if the first takeover cannot read the setpoint from the controller. */
    @UriParam(label = "advanced")
    @Shared
    private @Nullable Double initialSetpoint;

    /** Whether to switch all zones on or off if the first takeover cannot read that from the controller. */
    @UriParam(label = "advanced")
    @Shared
    private @Nullable Boolean initialOn;

    /** Whether to select setpoint 2 in all zones if the first takeover cannot read that from the controller. */
    @UriParam(label = "advanced")
    @Shared
    private @Nullable Boolean initialSecondSetpoint;

    /**
     * How long the controller may take to react to what we send. Some writes get no explicit answer; they count as
     * confirmed if the controller has not objected within this time.
     */
    @UriParam(label = "advanced", defaultValue = "250ms")
    @Shared
    private Duration settleTime = Duration.ofMillis(250);

    /** How long the controller may take to confirm a command. On a slow bus it gets at least 20 cycles. */
    @UriParam(label = "advanced", defaultValue = "3s")
    @Shared
    private Duration commandTimeout = Duration.ofSeconds(3);

    /** SSC: how long a confirmed externalTemperature stays in control. A write that fails does not extend this. */
    @UriParam(label = "advanced", defaultValue = "5s")
    @Shared
    private Duration externalTemperatureTimeout = Duration.ofSeconds(5);

    /**
     * The most messages that may wait for one controller, and the most that one producer holds until its route takes
     * their results. Further ones fail with the reason busy.
     */
    @UriParam(label = "advanced", defaultValue = "256")
    @Shared
    private int queueSize = 256;

    /**
     * How many times in quick succession one parameter may be stored in the EEPROM. After that, eepromInterval applies.
     */
    @UriParam(label = "advanced", defaultValue = "100")
    @Shared
    private int eepromBurst = 100;

    /**
     * Once eepromBurst is used up, the least time between two stores of one parameter. 0 sets no limit. At the default,
     * the million writes that an EEPROM takes last ten years.
     */
    @UriParam(label = "advanced", defaultValue = "316s")
    @Shared
    private Duration eepromInterval = Duration.ofSeconds(316);

    /**
     * Changes of measured values are emitted at most this often, and parameters are polled this often. A change of
     * quality, state, alarm or setpoint is always emitted at once.
     */
    @UriParam(label = "consumer", defaultValue = "1s")
    private Duration interval = Duration.ofSeconds(1);

    /** A measured value counts as changed when it has moved by more than this since the last image. */
    @UriParam(label = "consumer", defaultValue = "0")
    private double deadband;

    /** If nothing has changed for this long, the image is emitted again. 0 turns that off. */
    @UriParam(label = "consumer", defaultValue = "10s")
    private Duration heartbeat = Duration.ofSeconds(10);

    /** Emit an event for each thing that happens, such as the beginning of an alarm, in place of images. */
    @UriParam(label = "consumer")
    private boolean events;

    /** Emit an image in every cycle of the bus, whether it has changed or not. */
    @UriParam(label = "consumer")
    private boolean everyCycle;

    /**
     * Parameters to read again and again, by name or code and separated by commas. Their values appear in the field
     * parameters of each zone.
     */
    @UriParam(label = "consumer")
    private @Nullable String parameters;

    /**
     * The most images that may wait for a slow route. Beyond that the oldest is dropped, and the loss is counted and
     * logged.
     */
    @UriParam(label = "consumer,advanced", defaultValue = "256")
    private int backlog = 256;

    /** Refuse all writes and actions. */
    @UriParam(label = "producer")
    private boolean readOnly;

    /**
     * The only parameters, switches and actions that may be written, by name or code and separated by commas. All
     * others fail as read-only. By default all may.
     */
    @UriParam(label = "producer")
    private @Nullable String allow;

    /** The one parameter that this endpoint writes. The body of a message is then just the value. */
    @UriParam(label = "producer")
    private @Nullable String parameter;

    /** The zone in which the option parameter writes. */
    @UriParam(label = "producer")
    private @Nullable Integer zone;

    /** The lowest setpoint that this endpoint may write, select, or push the controller to with a limit. */
    @UriParam(label = "producer")
    private @Nullable Double minSetpoint;

    /** The highest setpoint that this endpoint may write, select, or push the controller to with a limit. */
    @UriParam(label = "producer")
    private @Nullable Double maxSetpoint;

    /** Whether a failed command throws a CommandException. If false, the failure is in the body. */
    @UriParam(label = "producer", defaultValue = "true")
    private boolean throwExceptionOnFailure = true;

    public SingleDpConfiguration copy() {
        try {
            return (SingleDpConfiguration) clone();
        } catch (CloneNotSupportedException e) {
            throw new RuntimeCamelException(e);
        }
    }

    /** By name, the values of the options that are marked as {@link Shared} in this scope. */
    Map<String, String> sharedIn(Scope scope) {
        Map<String, String> values = new LinkedHashMap<>();
        for (Field option : SingleDpConfiguration.class.getDeclaredFields()) {
            Shared shared = option.getAnnotation(Shared.class);
            if (shared != null && List.of(shared.value()).contains(scope)) {
                Object value = valueOf(option);

                values.put(
                        option.getName(),
                        value instanceof Duration span ? span.toMillis() + "ms" : Objects.toString(value, "(not set)"));
            }
        }
        return values;
    }

    private @Nullable Object valueOf(Field option) {
        try {
            return option.get(this);
        } catch (IllegalAccessException e) {
            throw new RuntimeCamelException(e);
        }
    }

    public @Nullable String getPort() {
        return port;
    }

    public void setPort(@Nullable String port) {
        this.port = port;
    }

    public int getBaudRate() {
        return baudRate;
    }

    public void setBaudRate(int baudRate) {
        this.baudRate = baudRate;
    }

    public int getMasterAddress() {
        return masterAddress;
    }

    public void setMasterAddress(int masterAddress) {
        this.masterAddress = masterAddress;
    }

    public Duration getReplyTimeout() {
        return replyTimeout;
    }

    public void setReplyTimeout(Duration replyTimeout) {
        this.replyTimeout = replyTimeout;
    }

    public int getRetries() {
        return retries;
    }

    public void setRetries(int retries) {
        this.retries = retries;
    }

    public @Nullable Duration getWatchdog() {
        return watchdog;
    }

    public void setWatchdog(@Nullable Duration watchdog) {
        this.watchdog = watchdog;
    }

    public Duration getCycleTime() {
        return cycleTime;
    }

    public void setCycleTime(Duration cycleTime) {
        this.cycleTime = cycleTime;
    }

    public boolean isListenOnly() {
        return listenOnly;
    }

    public void setListenOnly(boolean listenOnly) {
        this.listenOnly = listenOnly;
    }

    public Duration getListenTime() {
        return listenTime;
    }

    public void setListenTime(Duration listenTime) {
        this.listenTime = listenTime;
    }

    public int getMinTsdr() {
        return minTsdr;
    }

    public void setMinTsdr(int minTsdr) {
        this.minTsdr = minTsdr;
    }

    public boolean isRs485() {
        return rs485;
    }

    public void setRs485(boolean rs485) {
        this.rs485 = rs485;
    }

    public @Nullable String getModel() {
        return model;
    }

    public void setModel(@Nullable String model) {
        this.model = model;
    }

    public @Nullable String getTemperatureUnit() {
        return temperatureUnit;
    }

    public void setTemperatureUnit(@Nullable String temperatureUnit) {
        this.temperatureUnit = temperatureUnit;
    }

    public @Nullable String getFlowUnit() {
        return flowUnit;
    }

    public void setFlowUnit(@Nullable String flowUnit) {
        this.flowUnit = flowUnit;
    }

    public @Nullable String getPressureUnit() {
        return pressureUnit;
    }

    public void setPressureUnit(@Nullable String pressureUnit) {
        this.pressureUnit = pressureUnit;
    }

    public @Nullable String getPowerUnit() {
        return powerUnit;
    }

    public void setPowerUnit(@Nullable String powerUnit) {
        this.powerUnit = powerUnit;
    }

    public @Nullable String getZoneNames() {
        return zoneNames;
    }

    public void setZoneNames(@Nullable String zoneNames) {
        this.zoneNames = zoneNames;
    }

    public @Nullable String getName() {
        return name;
    }

    public void setName(@Nullable String name) {
        this.name = name;
    }

    public @Nullable Integer getZones() {
        return zones;
    }

    public void setZones(@Nullable Integer zones) {
        this.zones = zones;
    }

    public @Nullable Integer getModuleZones() {
        return moduleZones;
    }

    public void setModuleZones(@Nullable Integer moduleZones) {
        this.moduleZones = moduleZones;
    }

    public String getModule() {
        if (module != null) {
            return module;
        }
        return Network.of(port) == Network.PROFINET ? "parameter" : "combined";
    }

    public void setModule(String module) {
        this.module = module;
    }

    public String getOnStop() {
        return onStop;
    }

    public void setOnStop(String onStop) {
        this.onStop = onStop;
    }

    public @Nullable String getGsd() {
        return gsd;
    }

    public void setGsd(@Nullable String gsd) {
        this.gsd = gsd;
    }

    public @Nullable String getGsdModule() {
        return gsdModule;
    }

    public void setGsdModule(@Nullable String gsdModule) {
        this.gsdModule = gsdModule;
    }

    public @Nullable String getGsdml() {
        return gsdml;
    }

    public void setGsdml(@Nullable String gsdml) {
        this.gsdml = gsdml;
    }

    public @Nullable String getIp() {
        return ip;
    }

    public void setIp(@Nullable String ip) {
        this.ip = ip;
    }

    /** The first of the slots. */
    public @Nullable Integer getSlot() {
        return slots().isEmpty() ? null : slots().get(0);
    }

    public void setSlot(@Nullable Integer slot) {
        this.slot = slot == null ? null : slot.toString();
    }

    /**
     * One slot, or several that are separated by commas, as text. It takes an Object so that {@code setSlot(null)} is not
     * ambiguous.
     */
    public void setSlot(Object list) {
        String slots = list.toString();
        if (!slots.matches("\\s*\\d{1,9}\\s*(,\\s*\\d{1,9}\\s*)*")) {
            throw new IllegalArgumentException("slot=" + slots + " must be a whole number, or a list such as 1,2");
        }
        this.slot = slots.replaceAll("\\s", "");
    }

    List<Integer> slots() {
        return slot == null
                ? List.of()
                : Stream.of(slot.split(",", -1)).map(Integer::valueOf).toList();
    }

    public @Nullable Integer getDecimals() {
        return decimals;
    }

    public void setDecimals(@Nullable Integer decimals) {
        this.decimals = decimals;
    }

    public int getFlowDecimals() {
        return flowDecimals;
    }

    public void setFlowDecimals(int flowDecimals) {
        this.flowDecimals = flowDecimals;
    }

    public int getPressureDecimals() {
        return pressureDecimals;
    }

    public void setPressureDecimals(int pressureDecimals) {
        this.pressureDecimals = pressureDecimals;
    }

    public @Nullable Integer getPowerDecimals() {
        return powerDecimals;
    }

    public void setPowerDecimals(@Nullable Integer powerDecimals) {
        this.powerDecimals = powerDecimals;
    }

    public @Nullable Double getInitialSetpoint() {
        return initialSetpoint;
    }

    public void setInitialSetpoint(@Nullable Double initialSetpoint) {
        this.initialSetpoint = initialSetpoint;
    }

    public @Nullable Boolean getInitialOn() {
        return initialOn;
    }

    public void setInitialOn(@Nullable Boolean initialOn) {
        this.initialOn = initialOn;
    }

    public @Nullable Boolean getInitialSecondSetpoint() {
        return initialSecondSetpoint;
    }

    public void setInitialSecondSetpoint(@Nullable Boolean initialSecondSetpoint) {
        this.initialSecondSetpoint = initialSecondSetpoint;
    }

    public Duration getSettleTime() {
        return settleTime;
    }

    public void setSettleTime(Duration settleTime) {
        this.settleTime = settleTime;
    }

    public Duration getCommandTimeout() {
        return commandTimeout;
    }

    public void setCommandTimeout(Duration commandTimeout) {
        this.commandTimeout = commandTimeout;
    }

    public Duration getExternalTemperatureTimeout() {
        return externalTemperatureTimeout;
    }

    public void setExternalTemperatureTimeout(Duration externalTemperatureTimeout) {
        this.externalTemperatureTimeout = externalTemperatureTimeout;
    }

    public int getQueueSize() {
        return queueSize;
    }

    public void setQueueSize(int queueSize) {
        this.queueSize = queueSize;
    }

    public int getEepromBurst() {
        return eepromBurst;
    }

    public void setEepromBurst(int eepromBurst) {
        this.eepromBurst = eepromBurst;
    }

    public Duration getEepromInterval() {
        return eepromInterval;
    }

    public void setEepromInterval(Duration eepromInterval) {
        this.eepromInterval = eepromInterval;
    }

    public Duration getInterval() {
        return interval;
    }

    public void setInterval(Duration interval) {
        this.interval = interval;
    }

    public double getDeadband() {
        return deadband;
    }

    public void setDeadband(double deadband) {
        this.deadband = deadband;
    }

    public Duration getHeartbeat() {
        return heartbeat;
    }

    public void setHeartbeat(Duration heartbeat) {
        this.heartbeat = heartbeat;
    }

    public boolean isEvents() {
        return events;
    }

    public void setEvents(boolean events) {
        this.events = events;
    }

    public boolean isEveryCycle() {
        return everyCycle;
    }

    public void setEveryCycle(boolean everyCycle) {
        this.everyCycle = everyCycle;
    }

    public @Nullable String getParameters() {
        return parameters;
    }

    public void setParameters(@Nullable String parameters) {
        this.parameters = parameters;
    }

    public int getBacklog() {
        return backlog;
    }

    public void setBacklog(int backlog) {
        this.backlog = backlog;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public void setReadOnly(boolean readOnly) {
        this.readOnly = readOnly;
    }

    public @Nullable String getAllow() {
        return allow;
    }

    public void setAllow(@Nullable String allow) {
        this.allow = allow;
    }

    public @Nullable String getParameter() {
        return parameter;
    }

    public void setParameter(@Nullable String parameter) {
        this.parameter = parameter;
    }

    public @Nullable Integer getZone() {
        return zone;
    }

    public void setZone(@Nullable Integer zone) {
        this.zone = zone;
    }

    public @Nullable Double getMinSetpoint() {
        return minSetpoint;
    }

    public void setMinSetpoint(@Nullable Double minSetpoint) {
        this.minSetpoint = minSetpoint;
    }

    public @Nullable Double getMaxSetpoint() {
        return maxSetpoint;
    }

    public void setMaxSetpoint(@Nullable Double maxSetpoint) {
        this.maxSetpoint = maxSetpoint;
    }

    public boolean isThrowExceptionOnFailure() {
        return throwExceptionOnFailure;
    }

    public void setThrowExceptionOnFailure(boolean throwExceptionOnFailure) {
        this.throwExceptionOnFailure = throwExceptionOnFailure;
    }
}
