<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.singledp</groupId>
    <artifactId>singledp-parent</artifactId>
    <version>${revision}</version>
  </parent>

  <artifactId>singledp-deploy</artifactId>
  <packaging>pom</packaging>
  <description>The Debian package</description>

  <dependencies>
    <dependency>
      <!-- Has the jar built first. -->
      <groupId>io.github.singledp</groupId>
      <artifactId>singledp-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>jdeb</goal>
            </goals>
            <configuration>
              <deb>${project.build.directory}/singledp_${project.version}_all.deb</deb>
              <controlDir>${project.basedir}/debian</controlDir>
              <skipPOMs>false</skipPOMs>
              <attach>false</attach>
              <!-- Nearly all of it is the jar, which is compressed already. -->
              <compression>none</compression>
              <dataSet>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../singledp-cli/target/singledp.jar</src>
                  <dst>/opt/singledp/singledp.jar</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../singledp</src>
                  <dst>/opt/singledp/singledp</dst>
                  <mapper>
                    <type>perm</type>
                    <filemode>755</filemode>
                  </mapper>
                </data>
                <data>
                  <type>link</type>
                  <linkName>/usr/bin/singledp</linkName>
                  <linkTarget>/opt/singledp/singledp</linkTarget>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/singledp.service</src>
                  <dst>/usr/lib/systemd/system/singledp.service</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../examples/routes/mqtt-bridge.yaml</src>
                  <dst>/etc/singledp/routes.yaml</dst>
                  <conffile>true</conffile>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../examples/routes/mqtt-bridge.properties</src>
                  <dst>/etc/singledp/singledp.properties</dst>
                  <conffile>true</conffile>
                </data>
                <data>
                  <type>directory</type>
                  <src>${project.basedir}/..</src>
                  <includes>LICENSE,README.md,CHANGELOG.md,docs/**,examples/routes/**</includes>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/singledp</prefix>
                  </mapper>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
