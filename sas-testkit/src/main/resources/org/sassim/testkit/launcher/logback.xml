<!-- Not at the root of the jar, where it would take over the logging of the library's users. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <appender name="events" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%-11logger{0} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- LogChoice sets these properties from SAS_LOG. -->
  <logger name="org.sassim.trace" level="OFF" additivity="false">
    <appender-ref ref="events"/>
  </logger>
  <logger name="org.sassim.trace.phy" level="${sas.log.phy:-OFF}"/>
  <logger name="org.sassim.trace.link" level="${sas.log.link:-OFF}"/>
  <logger name="org.sassim.trace.port" level="${sas.log.port:-OFF}"/>
  <logger name="org.sassim.trace.transport" level="${sas.log.transport:-OFF}"/>
  <logger name="org.sassim.trace.application" level="${sas.log.application:-OFF}"/>
  <root level="${sas.log.root:-WARN}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
