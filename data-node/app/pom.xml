<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.russet</groupId>
    <artifactId>russet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>russet-data-node</artifactId>
  <description>The data node as a service: lifecycle, health probes and metrics.</description>

  <properties>
    <russet.command>server</russet.command>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-node-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-server</artifactId>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-service</artifactId>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>russet-data-node</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>io.russet.app.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
            </manifest>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Leaves the checkout as ready to start as the launcher's own build does. -->
    <profile>
      <id>prepare</id>
      <activation>
        <os>
          <family>unix</family>
        </os>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
