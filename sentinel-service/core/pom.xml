<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.russet</groupId>
    <artifactId>russet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>russet-sentinel-core</artifactId>
  <description>Sentinel without Spring: its state machine, links, commands and state file.</description>

  <dependencies>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-server</artifactId>
    </dependency>
  </dependencies>
</project>
