import org.jspecify.annotations.NullMarked;

/** SMP functions, the discover process and zone management. */
@NullMarked
module org.sassim.smp {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires transitive org.sassim.port;
  requires transitive org.sassim.transport;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.smp;
  exports org.sassim.smp.discover;
  exports org.sassim.smp.topology;
  exports org.sassim.smp.client to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.smp.device to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.smp.discover.process to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.smp.layout to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.smp.server to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.smp.zoning to
      org.sassim.domain;
}
