<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.ogive</groupId>
    <artifactId>ogive-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>ogive-dist</artifactId>
  <packaging>pom</packaging>
  <description>The archive that runs with a JDK alone.</description>

  <properties>
    <license-plugin.version>2.7.0</license-plugin.version>
    <licenses>${project.build.directory}/licenses</licenses>
    <!-- These fill the blanks in the standard texts. -->
    <copyright.years>[year]</copyright.years>
    <copyright.holder>[the library's authors]</copyright.holder>
    <organizationName>copyright holder</organizationName>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ogive</groupId>
      <artifactId>ogive-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Lists the libraries, and fails if one has no licence, or one whose text archive.xml does not pack. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
        <version>${license-plugin.version}</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>add-third-party</goal>
            </goals>
            <configuration>
              <acceptPomPackaging>true</acceptPomPackaging>
              <force>true</force>
              <excludedGroups>io\.ogive</excludedGroups>
              <excludedScopes>test,provided</excludedScopes>
              <outputDirectory>${licenses}</outputDirectory>
              <fileTemplate>${project.basedir}/src/licenses/index.ftl</fileTemplate>
              <failOnMissing>true</failOnMissing>
              <failOnBlacklist>true</failOnBlacklist>
              <includedLicenses>Apache-2.0|MIT|BSD-2-Clause|BSD-3-Clause</includedLicenses>
              <licenseMerges>
                <licenseMerge>Apache-2.0|Apache License, Version 2.0|The Apache License, Version 2.0|The Apache Software License, Version 2.0|The Apache Software License, version 2.0</licenseMerge>
                <licenseMerge>MIT|MIT License</licenseMerge>
                <licenseMerge>BSD-2-Clause|BSD 2-Clause License|The BSD 2-Clause License</licenseMerge>
                <licenseMerge>BSD-3-Clause|The BSD License</licenseMerge>
              </licenseMerges>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>notices</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>io.ogive</excludeGroupIds>
              <!-- OpenBLAS has its notices only in its headers. -->
              <includes>**/*LICENSE*,**/*NOTICE*,**/COPYING*,**/cblas.h,**/f77blas.h,**/lapacke_config.h</includes>
              <useSubDirectoryPerArtifact>true</useSubDirectoryPerArtifact>
              <stripVersion>true</stripVersion>
              <stripType>true</stripType>
              <outputDirectory>${licenses}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>standard-texts</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.codehaus.mojo</groupId>
                  <artifactId>license-maven-plugin</artifactId>
                  <version>${license-plugin.version}</version>
                  <includes>META-INF/licenses/**</includes>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.directory}/texts</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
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
              <finalName>ogive-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
              <descriptors>
                <descriptor>src/assembly/archive.xml</descriptor>
              </descriptors>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
