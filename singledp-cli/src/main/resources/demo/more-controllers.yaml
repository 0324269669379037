- templatedRoute:
    routeTemplateRef: state
    parameters: [{name: address, value: "6"}, {name: controller, value: "model=sbc-t"}]
- templatedRoute:
    routeTemplateRef: commands
    parameters: [{name: address, value: "6"}, {name: controller, value: "model=sbc-t"}]
- templatedRoute:
    routeTemplateRef: state
    parameters: [{name: address, value: "9"}, {name: controller, value: "model=r4000&zones=8"}]
- templatedRoute:
    routeTemplateRef: commands
    parameters: [{name: address, value: "9"}, {name: controller, value: "model=r4000&zones=8"}]
