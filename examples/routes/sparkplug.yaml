# Makes controllers appear in a SCADA system that speaks Sparkplug B. The broker is set as in mqtt-bridge.properties.

# One entry for each controller.
- templatedRoute:
    routeTemplateRef: singledp-sparkplug
    parameters:
      - {name: controller, value: "singledp:5?port={{plant.port:sim}}&model=ssc&allow=setpoint1,on"}
      # Leave this out to only watch the controller.
      - {name: commands, value: "true"}
