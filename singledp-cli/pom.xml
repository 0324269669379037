<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.singledp</groupId>
    <artifactId>singledp-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>singledp-cli</artifactId>
  <description>The singledp command: demo, route runner and commissioning</description>

  <dependencies>
    <dependency>
      <groupId>io.github.singledp</groupId>
      <artifactId>camel-profibus-single</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.singledp</groupId>
      <artifactId>camel-profibus-elotech</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.singledp</groupId>
      <artifactId>profibus-simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.camel</groupId>
      <artifactId>camel-main</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
    </dependency>
  </dependencies>
</project>
