package org.sassim.link.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class AnyAddressFrameTest {
  @Property(tries = 200)
  void anyBytesAreAnOpenThatPrintsAndKeepsItsFields(@ForAll @Size(28) byte[] frame) {
    OpenFrame open = OpenFrame.decode(frame);
    assertThat(open.toString()).startsWith("OPEN ");
    assertThat(OpenFrame.decode(open.encode())).isEqualTo(open);
    assertThat(Arrays.copyOfRange(open.encode(), 1, 28))
        .isEqualTo(Arrays.copyOfRange(frame, 1, 28));
  }

  @Property(tries = 200)
  void anyBytesAreAnIdentifyThatPrintsAndKeepsItsFields(@ForAll @Size(28) byte[] frame) {
    IdentifyFrame identify = IdentifyFrame.decode(frame);
    assertThat(identify.toString()).startsWith("IDENTIFY ");
    assertThat(IdentifyFrame.decode(identify.encode())).isEqualTo(identify);
    assertThat(Arrays.copyOfRange(identify.encode(), 4, 21))
        .isEqualTo(Arrays.copyOfRange(frame, 4, 21));
  }
}
