import org.jspecify.annotations.NullMarked;

/** A whole SAS domain: initiators, expanders, disks and the cables between them. */
@NullMarked
module org.sassim.domain {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires transitive org.sassim.port;
  requires transitive org.sassim.transport;
  requires transitive org.sassim.smp;
  requires transitive org.sassim.expander;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.domain;
  exports org.sassim.domain.enddevice;
  exports org.sassim.domain.expander;
  exports org.sassim.domain.host;
  exports org.sassim.domain.scsi;
  exports org.sassim.domain.recovery;
  exports org.sassim.domain.access to
      org.sassim.testkit;
}
