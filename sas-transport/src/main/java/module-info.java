import org.jspecify.annotations.NullMarked;

/** The SSP, SMP and STP transport layers. */
@NullMarked
module org.sassim.transport {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires transitive org.sassim.port;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.transport.ata;
  exports org.sassim.transport.frame;
  exports org.sassim.transport.scsi;
  exports org.sassim.transport.layout to
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.transport.queue to
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.transport.scsi.layout to
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.transport.scsi.server to
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.transport.smp to
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain;
  exports org.sassim.transport.ssp to
      org.sassim.domain,
      org.sassim.testkit;
  exports org.sassim.transport.ssp.initiator to
      org.sassim.domain;
  exports org.sassim.transport.ssp.target to
      org.sassim.domain;
  exports org.sassim.transport.stp to
      org.sassim.expander,
      org.sassim.domain,
      org.sassim.testkit;
}
