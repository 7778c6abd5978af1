package org.sassim.smp.layout;

import java.time.Duration;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The header of every SMP frame (tables 243 and 244), and fields that many functions share. */
public final class SmpFrame {
  public static final int REQUEST = 0x40;
  public static final int RESPONSE = 0x41;
  public static final int DWORD = 4;
  public static final int HEADER_LENGTH = 4;
  public static final int MAX_LENGTH = 1024;

  private static final Layout REQUEST_HEADER = new Layout("SMP request", HEADER_LENGTH);
  public static final Field FRAME_TYPE = REQUEST_HEADER.oneByte("SMP FRAME TYPE", 0);
  public static final Field FUNCTION = REQUEST_HEADER.oneByte("FUNCTION", 1);
  public static final Field ALLOCATED_RESPONSE_LENGTH =
      REQUEST_HEADER.oneByte("ALLOCATED RESPONSE LENGTH", 2);
  public static final Field REQUEST_LENGTH = REQUEST_HEADER.oneByte("REQUEST LENGTH", 3);

  private static final Layout RESPONSE_HEADER = new Layout("SMP response", HEADER_LENGTH);
  public static final Field FUNCTION_RESULT = RESPONSE_HEADER.oneByte("FUNCTION RESULT", 2);
  public static final Field RESPONSE_LENGTH = RESPONSE_HEADER.oneByte("RESPONSE LENGTH", 3);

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
    return HEADER_LENGTH + dwords * DWORD;
  }

  /** The value of the length field for a frame of {@code size} bytes. */
  public static int dwords(int size) {
    return (size - HEADER_LENGTH) / DWORD;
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
