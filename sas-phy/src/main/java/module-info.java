import org.jspecify.annotations.NullMarked;

/** The simulation kernel, the phy layer and the wire. */
@NullMarked
module org.sassim.phy {
  requires com.google.common;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static transitive org.jspecify;
}
