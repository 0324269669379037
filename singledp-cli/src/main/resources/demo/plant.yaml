defaults: {port: sim, temperatureUnit: C}
controllers:
  - {address: 5, model: ssc, name: Fixed half}
  - {address: 6, model: sbc-t, name: Moving half}
  - {address: 9, model: r4000, zones: 8, name: Hot runner}
to: [mqtt]
commandsFrom: [mqtt]
users:
  demo: {token: "{{demo.token}}", allow: all}
