<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.russet</groupId>
    <artifactId>russet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>russet-system-tests</artifactId>
  <description>Tests and benchmarks with real processes, real Redis and real clients.</description>

  <properties>
    <!-- Public RDB files with their expected content. The test that reads them is skipped without. -->
    <russet.rdb>${maven.multiModuleProjectDirectory}/../shared/rdb</russet.rdb>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-data-node</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-sentinel</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-coordinator</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.russet</groupId>
      <artifactId>russet-admin</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>redis.clients</groupId>
      <artifactId>jedis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.lettuce</groupId>
      <artifactId>lettuce-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.redisson</groupId>
      <artifactId>redisson</artifactId>
      <version>4.8.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.session</groupId>
      <artifactId>spring-session-data-redis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>russet-system-tests</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <mainClass>io.russet.systemtests.bench.Bench</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Much of these tests' time is spent waiting for other processes. -->
          <forkCount>3</forkCount>
          <!-- The clients in these JVMs need little speed, and the optimizing compiler would take the cores from the servers. -->
          <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
          <systemPropertyVariables>
            <russet.fork>$${surefire.forkNumber}</russet.fork>
            <russet.launcher>${maven.multiModuleProjectDirectory}/russet</russet.launcher>
            <russet.rdb>${russet.rdb}</russet.rdb>
            <!-- The Sentinel's jar brings a second provider along. -->
            <slf4j.provider>org.slf4j.nop.NOPServiceProvider</slf4j.provider>
            <slf4j.internal.verbosity>WARN</slf4j.internal.verbosity>
            <!-- Lettuce warns at every connection if it finds two native transports. -->
            <io.lettuce.core.iouring>false</io.lettuce.core.iouring>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <!-- These tests run the packaged services, so they belong to `verify`, not to `test`. -->
          <execution>
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
