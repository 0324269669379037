# Records a controller in one file per UTC day: each image as a JSON line, and each zone as a CSV row.

- route:
    id: json-lines
    from:
      uri: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"
      steps:
        - setHeader:
            name: CamelFileName
            simple: "${date-with-timezone:header.CamelMessageTimestamp:UTC:yyyy-MM-dd}.jsonl"
        - marshal: {json: {}}
        - to: "file:{{plant.folder:data}}?fileExist=Append&appendChars=\\n"

- route:
    id: csv
    from:
      uri: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"
      steps:
        - setHeader:
            name: CamelFileName
            simple: "${date-with-timezone:header.CamelMessageTimestamp:UTC:yyyy-MM-dd}.csv"
        - convertBodyTo: java.util.Map
        - setVariable: {name: image, simple: "${body}"}
        - setBody:
            constant: {expression: "time,address,quality,zone,temperature,setpoint,on,alarms\n", trim: false}
        - to: "file:{{plant.folder:data}}?fileExist=Ignore"
        # The columns hold only numbers and the component's own words, so none needs quotes.
        - choice:
            when:
              - simple: "${header.CamelSingleDpQuality} == 'offline'"
                steps:
                  - setBody: {simple: "${variable.image[time]},${variable.image[address]},offline,,,,,"}
                  - to: "file:{{plant.folder:data}}?fileExist=Append&appendChars=\\n"
                  - stop: {}
        - split:
            simple: "${variable.image[zones]}"
            steps:
              - setBody:
                  simple: "${variable.image[time]},${variable.image[address]},good,${body[zone]},${body[temperature]},\
                    ${body[setpoint]},${body[on]},${join(' ','',${body[alarms]})}"
              - to: "file:{{plant.folder:data}}?fileExist=Append&appendChars=\\n"
