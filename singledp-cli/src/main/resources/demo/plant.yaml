defaults: {port: sim}
controllers:
  - {address: 5, model: ssc}
  - {address: 6, model: sbc-t}
  - {address: 9, model: r4000, zones: 8}
to: [mqtt]
commandsFrom: [mqtt]
users:
  demo: {token: "{{demo.token}}", allow: all}
