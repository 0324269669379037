- from:
    uri: "singledp:9?model=r4000&zones=8"
    steps:
      - log: "${body}"
