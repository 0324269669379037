# Records one row per zone and image, and one row without a zone while the controller is offline.
# For PostgreSQL: db.url=jdbc:postgresql://HOST/DATABASE?stringtype=unspecified, with db.user and db.password.

- beans:
    - name: db
      type: com.zaxxer.hikari.HikariDataSource
      properties:
        jdbcUrl: "{{db.url:jdbc:sqlite:singledp.db}}"
        username: "{{db.user:}}"
        password: "{{db.password:}}"
        maximumPoolSize: 1
        connectionInitSql: >-
          CREATE TABLE IF NOT EXISTS zone_sample (
            sampled_at TIMESTAMP WITH TIME ZONE NOT NULL, line TEXT NOT NULL, address INTEGER NOT NULL,
            model TEXT NOT NULL, quality TEXT NOT NULL, reason TEXT, zone INTEGER,
            temperature NUMERIC, setpoint NUMERIC, is_on BOOLEAN, alarms TEXT)

- route:
    id: record
    from:
      uri: "singledp:9?port={{plant.port:sim}}&model=r4000&zones=4"
      steps:
        - to: "direct:database"

- route:
    id: database
    from:
      uri: "direct:database"
      steps:
        - convertBodyTo: java.util.Map
        - setHeaders:
            headers:
              - {name: line, constant: "{{plant.line:demo}}"}
              - {name: time, simple: "${body[time]}"}
        - choice:
            when:
              - simple: "${header.CamelSingleDpQuality} == 'offline'"
                steps:
                  - to: >-
                      sql:INSERT INTO zone_sample (sampled_at, line, address, model, quality, reason)
                      VALUES (:#time, :#line, :#address, :#model, :#quality, :#reason)?dataSource=#db
                  - stop: {}
        - split:
            simple: "${body[zones]}"
            steps:
              - setHeader: {name: alarmList, simple: "${join(' ','',${body[alarms]})}"}
              - to: >-
                  sql:INSERT INTO zone_sample
                  (sampled_at, line, address, model, quality, zone, temperature, setpoint, is_on, alarms)
                  VALUES (:#time, :#line, :#CamelSingleDpAddress, :#CamelSingleDpModel, :#CamelSingleDpQuality, :#zone,
                  :#${body[temperature]}, :#${body[setpoint]}, :#${body[on]}, :#alarmList)?dataSource=#db
