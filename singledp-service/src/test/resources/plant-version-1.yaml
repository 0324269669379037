defaults: {port: sim, baudRate: 187.5k, heartbeat: 5s}
controllers:
  - {address: 5, model: ssc, name: Fixed half, allow: [setpoint1, on], maxSetpoint: 120.5}
  - address: 9
    model: r4000
    zones: 8
    zoneNames: [Nozzle 1, 'Nozzle 2, left']
    readOnly: true
    device: Hot runner
    to: [sparkplug, files]
    commandsFrom: []
to: [mqtt, database]
commandsFrom: [mqtt]
plant: {line: press-4, keepDays: 90}
mqtt: {url: "mqtts://broker", user: gateway, password: "{{env:NO_SUCH_VARIABLE:secret}}", retain: false}
sparkplug: {group: moulding}
db: {url: "jdbc:sqlite:records.db"}
http: {port: 8080, allowHost: [moulds.example.com]}
camel:
  main: {shutdownTimeout: 20}
users:
  planner: {token: planner-0123456789abcdef, allow: [setpoint1, on]}
  setter: {token: setter-0123456789abcdef, allow: all}
  viewer: {token: viewer-0123456789abcdef}
