import org.jspecify.annotations.NullMarked;

/** The port layer: wide ports and connection management. */
@NullMarked
module org.sassim.port {
  requires transitive org.sassim.phy;
  requires transitive org.sassim.link;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;

  exports org.sassim.port.hardware;
  exports org.sassim.port to
      org.sassim.transport,
      org.sassim.smp,
      org.sassim.expander,
      org.sassim.domain;
}
