# Records one row per zone and image, and one row without a zone while a controller is offline.
# The rows go into the table zone_sample, by default in the SQLite file singledp.db.
# For PostgreSQL: db.url=jdbc:postgresql://HOST/DATABASE?stringtype=unspecified, with db.user and db.password.

# One entry for each controller.
- templatedRoute:
    routeTemplateRef: singledp-database
    parameters:
      - {name: controller, value: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"}
