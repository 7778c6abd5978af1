import org.jspecify.annotations.NullMarked;

/** The link layer: addresses, connections, and the SSP, SMP and STP link layers. */
@NullMarked
module org.sassim.link {
  requires transitive org.sassim.phy;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.link;
  exports org.sassim.link.connection to
      org.sassim.port;
  exports org.sassim.link.dword to
      org.sassim.domain;
  exports org.sassim.link.frame to
      org.sassim.port,
      org.sassim.transport,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.link.identify to
      org.sassim.port,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.link.layout to
      org.sassim.transport,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.link.notify to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.link.sl to
      org.sassim.port;
  exports org.sassim.link.ssp to
      org.sassim.port;
  exports org.sassim.link.stp to
      org.sassim.port,
      org.sassim.transport,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.link.xl to
      org.sassim.expander;
}
