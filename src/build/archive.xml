<?xml version="1.0" encoding="UTF-8"?>
<!-- What runs anywhere with only Java: the launcher, our jar, Spark's, the recipes and the sample. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/latticework.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <!-- With this and its jars, the folder is a home that Spark's workers can start executors from. -->
    <file>
      <source>src/build/RELEASE</source>
      <filtered>true</filtered>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>THIRD-PARTY.md</include>
        <include>licenses/**</include>
        <include>conf/**</include>
        <include>datasets-sample/**</include>
        <include>docs/**</include>
        <include>submit/**</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <scope>provided</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <outputDirectory>jars</outputDirectory>
    </dependencySet>
  </dependencySets>
</assembly>
