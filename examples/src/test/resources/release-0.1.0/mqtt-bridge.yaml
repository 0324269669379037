# Bridges controllers to MQTT, under singledp/<line>/<address>/: state (retained), command and result.
# singledp/<line>/status is "online" or "offline". Settings: mqtt-bridge.properties.

- routeConfiguration:
    id: mqtt
    onException:
      # While the broker is away, images are dropped: the next one replaces them anyway.
      - onException:
          exception: [org.eclipse.paho.client.mqttv3.MqttException]
          handled: {constant: "true"}
          steps:
            - to: "log:mqtt-unreachable?level=WARN&groupInterval=10000"

- routeTemplate:
    id: state
    parameters: [{name: address}, {name: controller}]
    route:
      routeConfigurationId: mqtt
      from:
        uri: "singledp:{{address}}?port={{plant.port:sim}}&{{controller}}"
        steps:
          - marshal: {json: {}}
          - to: "paho:singledp/{{plant.line:demo}}/{{address}}/state?retained=true&qos=1&lazyStartProducer=true"

- routeTemplate:
    id: commands
    parameters: [{name: address}, {name: controller}]
    route:
      routeConfigurationId: mqtt
      from:
        # With a clean session the broker keeps no commands for later, and delivers none twice.
        uri: "paho:singledp/{{plant.line:demo}}/{{address}}/command?cleanSession=true&qos=2"
        steps:
          - filter:
              simple: >-
                ${messageAs(org.apache.camel.component.paho.PahoMessage).mqttMessage.isRetained()} ||
                ${messageAs(org.apache.camel.component.paho.PahoMessage).mqttMessage.isDuplicate()}
              steps:
                - log: {loggingLevel: WARN, message: "Ignored an old command for station {{address}}"}
                - stop: {}
          - removeHeaders: "*"
          - to: "singledp:{{address}}?port={{plant.port:sim}}&{{controller}}&throwExceptionOnFailure=false"
          - marshal: {json: {}}
          - to: "paho:singledp/{{plant.line:demo}}/{{address}}/result?retained=false&qos=1&lazyStartProducer=true"

- route:
    id: status
    routeConfigurationId: mqtt
    from:
      uri: "timer:status?delay=0&period=5000"
      steps:
        - setBody: {constant: online}
        - to:
            uri: "paho:singledp/{{plant.line:demo}}/status"
            parameters:
              retained: true
              qos: 1
              willTopic: "singledp/{{plant.line:demo}}/status"
              willPayload: offline
              willRetained: true
              lazyStartProducer: true
        # A clean stop fires no last will. This aggregate completes only then, and says it instead.
        - aggregate:
            aggregationStrategy: "#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy"
            correlationExpression: {constant: stop}
            completionPredicate: {constant: "false"}
            forceCompletionOnStop: true
            steps:
              - setBody: {constant: offline}
              - to: "paho:singledp/{{plant.line:demo}}/status?retained=true&qos=1&lazyStartProducer=true"

# Two entries for each controller. Leave out "commands" to only watch it.
- templatedRoute:
    routeTemplateRef: state
    parameters: [{name: address, value: "5"}, {name: controller, value: "model=ssc"}]
- templatedRoute:
    routeTemplateRef: commands
    parameters: [{name: address, value: "5"}, {name: controller, value: "model=ssc"}]
