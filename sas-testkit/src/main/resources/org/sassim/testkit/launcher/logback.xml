<!-- Not at the root of the jar, where it would take over the logging of the library's users. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <root level="${SAS_LOG:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
