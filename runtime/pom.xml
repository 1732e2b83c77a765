<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.tacit</groupId>
    <artifactId>tacit-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>tacit-runtime</artifactId>
  <description>The public API and the transaction engine.</description>

  <dependencies>
    <dependency>
      <groupId>dev.tacit</groupId>
      <artifactId>tacit-annotations</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
      <version>4.0.7</version>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</arg>
            <arg>--add-exports=java.base/jdk.internal.vm.annotation=ALL-UNNAMED</arg>
            <!-- Each shape of an indified concatenation costs start-up time. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-XX:+UseSerialGC --add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The RTM shim. Where it cannot be built, the jar goes without it and runs in software. -->
    <profile>
      <id>rtm-shim</id>
      <activation>
        <os>
          <name>linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <properties>
        <rtm.compiler>gcc</rtm.compiler>
        <rtm.folder>${project.build.outputDirectory}/META-INF/native/linux-x86_64</rtm.folder>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.1.0</version>
            <executions>
              <execution>
                <id>compile-rtm-shim</id>
                <phase>generate-resources</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target xmlns:unless="ant:unless">
                    <delete file="${rtm.folder}/libtacit-rtm.so" quiet="true"/>
                    <mkdir dir="${rtm.folder}"/>
                    <exec executable="${rtm.compiler}" failifexecutionfails="false">
                      <arg line="-O2 -mrtm -Wall -Wextra -Wno-unused-parameter"/>
                      <arg line="-fno-stack-protector"/>
                      <arg line="-shared -fPIC -nostdlib -s -Wl,-z,noexecstack"/>
                      <arg value="-I${java.home}/include"/>
                      <arg value="-I${java.home}/include/linux"/>
                      <arg value="-o"/>
                      <arg file="${rtm.folder}/libtacit-rtm.so"/>
                      <arg file="${project.basedir}/src/main/c/rtm.c"/>
                    </exec>
                    <available file="${rtm.folder}/libtacit-rtm.so" property="rtm.built"/>
                    <echo unless:set="rtm.built" level="warning"
                        message="${rtm.compiler} is missing or failed, so this build has no RTM shim and runs transactions in software."/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
