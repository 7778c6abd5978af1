package org.sassim.smp.layout;

import java.time.Duration;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.layout.SmpHeader;

/** The fields behind the {@link SmpHeader} that many functions share, and the sizes of frames. */
public final class SmpFrame {
  public static final int DWORD = 4;

  public static final Field EXPECTED_EXPANDER_CHANGE_COUNT =
      new Layout("SMP request", 6).bytes("EXPECTED EXPANDER CHANGE COUNT", 4, 5);

  private static final Layout SHARED = new Layout("SMP frame", 10);
  public static final Field EXPANDER_CHANGE_COUNT = SHARED.bytes("EXPANDER CHANGE COUNT", 4, 5);
  public static final Field PHY_IDENTIFIER = SHARED.oneByte("PHY IDENTIFIER", 9);

  /** From the PHY BUSY proposal; reserved unless that is the function result. */
  public static final TimeField RETRY_DELAY_TIMER =
      new TimeField(SHARED.bytes("RETRY DELAY TIMER", 6, 7), Duration.ofMillis(100));

  private SmpFrame() {}

  /** The size of a frame whose length field holds {@code dwords}. */
  public static int size(int dwords) {
    return SmpHeader.LENGTH + dwords * DWORD;
  }

  /** The value of the length field for a frame of {@code size} bytes. */
  public static int dwords(int size) {
    return (size - SmpHeader.LENGTH) / DWORD;
  }

  /** A layout that starts with the fields shared with other functions. */
  static Layout layout(String name, int length, Element... shared) {
    Layout layout = new Layout(name, length);
    for (Element element : shared) {
      layout.add(element);
    }
    return layout;
  }
}
