<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.russet</groupId>
    <artifactId>russet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>russet-testkit</artifactId>
  <description>A node or a Sentinel group inside the JVM of your own tests.</description>

  <dependencies>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-sentinel-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
