package org.sassim.smp.layout;

import java.util.Optional;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** DISCOVER LIST (10.4.3.15). */
public final class DiscoverList {
  public static final int LONG_FORMAT = 0;
  public static final int SHORT_FORMAT = 1;

  private static final Layout REQUEST = new Layout("DISCOVER LIST", 28);
  public static final Field STARTING_PHY_IDENTIFIER = REQUEST.oneByte("STARTING PHY IDENTIFIER", 8);
  public static final Field MAXIMUM_DESCRIPTORS =
      REQUEST.oneByte("MAXIMUM NUMBER OF DISCOVER LIST DESCRIPTORS", 9);
  public static final Flag IGNORE_ZONE_GROUP = REQUEST.bit("IGNORE ZONE GROUP", 10, 7);
  public static final Field PHY_FILTER =
      REQUEST.bits("PHY FILTER", 10, 3, 0, Formats.names("ALL", "EXPANDERS", "ATTACHED"));
  public static final Field DESCRIPTOR_TYPE =
      REQUEST.bits("DESCRIPTOR TYPE", 11, 3, 0, Formats.names("LONG", "SHORT"));

  private static final Layout RESPONSE =
      SmpFrame.layout(
          REQUEST.name(),
          48,
          SmpFrame.EXPANDER_CHANGE_COUNT,
          STARTING_PHY_IDENTIFIER,
          PHY_FILTER,
          DESCRIPTOR_TYPE);
  private static final Field COUNT = RESPONSE.oneByte("NUMBER OF DISCOVER LIST DESCRIPTORS", 9);
  private static final Field LENGTH = RESPONSE.oneByte("DESCRIPTOR LENGTH", 12);
  public static final Flag ZONING_SUPPORTED = RESPONSE.bit("ZONING SUPPORTED", 16, 7);
  public static final Flag ZONING_ENABLED = RESPONSE.bit("ZONING ENABLED", 16, 6);
  public static final Flag SELF_CONFIGURING = RESPONSE.bit("SELF CONFIGURING", 16, 3);
  public static final Flag ZONE_CONFIGURING = RESPONSE.bit("ZONE CONFIGURING", 16, 2);
  public static final Flag CONFIGURING = RESPONSE.bit("CONFIGURING", 16, 1);
  public static final Flag EXTERNALLY_CONFIGURABLE_ROUTE_TABLE =
      RESPONSE.bit("EXTERNALLY CONFIGURABLE ROUTE TABLE", 16, 0);
  public static final Field LAST_STATUS_INDEX =
      RESPONSE.bytes("LAST SELF-CONFIGURATION STATUS DESCRIPTOR INDEX", 18, 19);
  public static final Field LAST_PHY_EVENT_INDEX =
      RESPONSE.bytes("LAST PHY EVENT LIST DESCRIPTOR INDEX", 20, 21);

  public static final DescriptorList LONG_LIST =
      new DescriptorList(RESPONSE, COUNT, LENGTH, Discover.FORMAT.response());
  public static final DescriptorList SHORT_LIST =
      new DescriptorList(RESPONSE, COUNT, LENGTH, ShortDescriptor.LAYOUT);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x20, REQUEST, RESPONSE)
          .withPhy(STARTING_PHY_IDENTIFIER)
          .withResponseListChosenBy(DiscoverList::listOf);

  private DiscoverList() {}

  /**
   * The list that the DESCRIPTOR TYPE of a request or response chooses; empty if it is reserved.
   */
  public static Optional<DescriptorList> listOf(byte[] frame) {
    return switch (DESCRIPTOR_TYPE.getOrZero(frame)) {
      case LONG_FORMAT -> Optional.of(LONG_LIST);
      case SHORT_FORMAT -> Optional.of(SHORT_LIST);
      default -> Optional.empty();
    };
  }
}
