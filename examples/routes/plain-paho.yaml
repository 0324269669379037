# Publishes a controller's images with Camel's own MQTT component, on a topic of your choice.
# Unlike the template singledp-mqtt, it keeps nothing while the broker is away.
- from:
    uri: "singledp:5?port={{plant.port:sim}}&model=ssc"
    steps:
      - marshal: {json: {}}
      - to: "paho:singledp/demo/5/state?retained=true&lazyStartProducer=true"
