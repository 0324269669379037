# A plant in one file. docs/plant-file.md lists the keys.
# Check it with "singledp validate plant.yaml". A running service reads it again on SIGHUP.

# With the port sim, the controllers are simulated. Before you put a real port here, see docs/commissioning.md.
defaults: {port: sim}
controllers:
  - {address: 5, model: ssc, name: Fixed half, allow: [setpoint1, on]}
  - {address: 9, model: r4000, zones: 4, name: Hot runner, zoneNames: [Nozzle 1, Nozzle 2]}

# Any of mqtt, sparkplug, files, database and opcua.
to: [mqtt]
# Without this line, nothing that comes over MQTT can change a controller.
#commandsFrom: [mqtt]

plant: {line: demo}
mqtt:
  url: tcp://localhost:1883
  keepAlive: 10
  # After an outage, live values come first, and the old images follow on the topic "history".
  backlog: history
  #user: singledp
  #password: "{{env:MQTT_PASSWORD}}"
