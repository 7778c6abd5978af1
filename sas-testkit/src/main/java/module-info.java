import org.jspecify.annotations.NullMarked;

/** Tools for testing against a simulated domain, and the launcher. */
@NullMarked
module org.sassim.testkit {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires transitive org.sassim.port;
  requires transitive org.sassim.transport;
  requires transitive org.sassim.smp;
  requires transitive org.sassim.expander;
  requires transitive org.sassim.domain;
  requires transitive org.junit.jupiter.api;
  requires transitive org.assertj.core;
  requires transitive net.jqwik.api;
  requires com.google.common;
  requires com.google.gson;
  requires org.junit.platform.commons;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
  requires static jdk.jshell; // For the launcher alone.

  exports org.sassim.testkit;
  exports org.sassim.testkit.capture;
  exports org.sassim.testkit.check;
  exports org.sassim.testkit.conformance;
  exports org.sassim.testkit.explore;
  exports org.sassim.testkit.generate;
  exports org.sassim.testkit.guest;
  exports org.sassim.testkit.load;
  exports org.sassim.testkit.script;
  exports org.sassim.testkit.wire;
  exports org.sassim.testkit.tools;
  exports org.sassim.testkit.trace;
}
