# One service of many: publishes images to one topic, keyed by line and address, so each controller's stay in order.

- route:
    id: station-5
    from:
      uri: "singledp:5?port={{plant.port:sim}}&model=ssc"
      steps:
        - to: "direct:kafka"

- route:
    id: station-9
    from:
      uri: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"
      steps:
        - to: "direct:kafka"

- route:
    id: kafka
    from:
      uri: "direct:kafka"
      steps:
        - setHeader: {name: line, constant: "{{plant.line:demo}}"}
        - setHeader: {name: kafka.KEY, simple: "${header.line}/${header.CamelSingleDpAddress}"}
        - convertBodyTo: java.lang.String
        - to: "kafka:{{kafka.topic:singledp.images}}?brokers={{kafka.brokers:localhost:9092}}"
