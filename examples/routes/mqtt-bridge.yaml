# Bridges controllers to MQTT, under singledp/<line>/<address>/: state (retained), history, command and result.
# singledp/<line>/status is "online" or "offline". Settings: mqtt-bridge.properties.

# One entry for each controller. Its URI takes every option of the component, such as name=Mould 7.
- templatedRoute:
    routeTemplateRef: singledp-mqtt
    parameters:
      - name: controller
        value: "singledp:5?port={{plant.port:sim}}&model=ssc"
        # With this line in place of the one above, MQTT may change the setpoint and on/off, and nothing else:
        #value: "singledp:5?port={{plant.port:sim}}&model=ssc&allow=setpoint1,on"
      # Leave this out to only watch the controller.
      - {name: commands, value: "true"}
