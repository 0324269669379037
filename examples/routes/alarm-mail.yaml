# Sends an e-mail when an alarm begins. Add camel-mail and the jars that it needs with --classpath.
- from:
    uri: "singledp:5?port={{plant.port:sim}}&model=ssc&events=true"
    steps:
      - filter: {simple: "${header.CamelSingleDpEvent} == 'alarm'",
                 steps: [convertBodyTo: String, to: "smtp://localhost?to=shift@example.com&subject=Alarm"]}
