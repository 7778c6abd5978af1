import org.jspecify.annotations.NullMarked;

/** The link layer: addresses, connections, and the SSP, SMP and STP link layers. */
@NullMarked
module org.sassim.link {
  requires transitive org.sassim.phy;
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
}
