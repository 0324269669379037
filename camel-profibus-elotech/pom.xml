<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: Apache-2.0 -->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.singledp</groupId>
    <artifactId>singledp-parent</artifactId>
    <version>${revision}</version>
  </parent>

  <artifactId>camel-profibus-elotech</artifactId>
  <description>The Elotech R2400, R2500 and R4000 models for the singledp component</description>

  <properties>
    <!-- It has internal packages only, and its Javadoc jar is not to be missing. -->
    <excludePackageNames>none</excludePackageNames>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.singledp</groupId>
      <artifactId>camel-profibus-single</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.singledp</groupId>
      <artifactId>profibus-simulator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.camel</groupId>
      <artifactId>camel-test-junit5</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.camel</groupId>
      <artifactId>camel-jackson</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
