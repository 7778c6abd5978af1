import org.jspecify.annotations.NullMarked;

/** The simulation kernel, the phy layer and the wire. */
@NullMarked
module org.sassim.phy {
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  uses org.sassim.phy.kernel.TransitionTally;

  exports org.sassim.phy;
  exports org.sassim.phy.model;
  exports org.sassim.phy.trace;
  exports org.sassim.phy.cable to
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.phy.kernel to
      org.sassim.link,
      org.sassim.port,
      org.sassim.transport,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.phy.layer to
      org.sassim.link,
      org.sassim.port,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.phy.line to
      org.sassim.domain;
  exports org.sassim.phy.lookup to
      org.sassim.link,
      org.sassim.transport,
      org.sassim.smp,
      org.sassim.domain;
  exports org.sassim.phy.sata to
      org.sassim.domain;
  exports org.sassim.phy.sp to
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.phy.wire to
      org.sassim.link,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
}
