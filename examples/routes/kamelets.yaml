# Logs the images and the events of a simulated controller, and changes its setpoint once.
- from:
    uri: kamelet:singledp-source
    parameters: {address: 5, port: sim, model: ssc, name: Mould 7}
    steps:
      - log: "Image: ${body}"
- from:
    uri: kamelet:singledp-events-source
    parameters: {address: 5, port: sim, model: ssc}
    steps:
      - log: "Event: ${body}"
- from:
    uri: timer:once?repeatCount=1
    steps:
      - setBody: {constant: '{"write": "setpoint1", "value": 95}'}
      - to:
          uri: kamelet:singledp-sink
          parameters: {address: 5, port: sim, model: ssc, allow: setpoint1, maxSetpoint: 140}
      - log: "Result: ${body}"
