import org.jspecify.annotations.NullMarked;

/** The expander device: connections, routing, zoning and management. */
@NullMarked
module org.sassim.expander {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires transitive org.sassim.port;
  requires transitive org.sassim.transport;
  requires transitive org.sassim.smp;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.expander.chip;
  exports org.sassim.expander to
      org.sassim.domain;
  exports org.sassim.expander.bridge to
      org.sassim.domain;
  exports org.sassim.expander.connection to
      org.sassim.domain;
  exports org.sassim.expander.device to
      org.sassim.domain;
  exports org.sassim.expander.firmware to
      org.sassim.domain;
  exports org.sassim.expander.firmware.smp to
      org.sassim.domain;
  exports org.sassim.expander.firmware.zoning to
      org.sassim.domain;
  exports org.sassim.expander.path to
      org.sassim.domain;
  exports org.sassim.expander.zoning to
      org.sassim.domain,
      org.sassim.testkit;
}
