- templatedRoute:
    routeTemplateRef: singledp-mqtt
    parameters:
      - {name: controller, value: "singledp:6?port=sim&model=sbc-t"}
      - {name: commands, value: "true"}
- templatedRoute:
    routeTemplateRef: singledp-mqtt
    parameters:
      - {name: controller, value: "singledp:9?port=sim&model=r4000&zones=8"}
      - {name: commands, value: "true"}
