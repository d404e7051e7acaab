<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.russet</groupId>
    <artifactId>russet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>russet-distribution</artifactId>
  <packaging>pom</packaging>
  <description>The archive that runs anywhere with a JRE.</description>

  <dependencies>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-sentinel</artifactId>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-coordinator</artifactId>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-admin</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>distribution</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.8.0</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/distribution.xml</descriptor>
                  </descriptors>
                  <finalName>russet-${project.version}</finalName>
                  <outputDirectory>${maven.multiModuleProjectDirectory}/target</outputDirectory>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
