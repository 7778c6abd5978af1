<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sassim</groupId>
    <artifactId>sas-sim</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>sas-port</artifactId>
  <description>The port layer: wide ports and connection management.</description>

  <properties>
    <pit.skip>false</pit.skip>
    <pit.threshold>80</pit.threshold>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sassim</groupId>
      <artifactId>sas-link</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
