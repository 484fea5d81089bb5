<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ogive</groupId>
    <artifactId>ogive-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ogive-models</artifactId>
  <description>The latent normal core, its algorithms, inference and the estimators.</description>

  <dependencies>
    <dependency>
      <groupId>io.ogive</groupId>
      <artifactId>ogive-kernel</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Most of these tests use one thread. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
