- from:
    uri: "singledp:5?port=sim&model=ssc"
    steps:
      - marshal: {json: {}}
      - log: "${body}"
