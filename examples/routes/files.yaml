# Records controllers in two files per UTC day: each image as a JSON line, and each zone as a CSV row.
# The files go into the folder plant.folder, by default "data".

# One entry for each controller.
- templatedRoute:
    routeTemplateRef: singledp-files
    parameters:
      - {name: controller, value: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"}
