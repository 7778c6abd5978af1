package org.sassim.testkit.check;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Expander;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.zoning.ZoneRegisters;
import org.sassim.testkit.zoning.ZoneRules;

/**
 * The zoning values that an expander has told a zone manager it would use: those that it accepted
 * under a lock, and then activated (4.9.6). They bind it from the unlock step, by which activation
 * is over, until it next writes its current values.
 */
final class ZonePromises {
  // Table 242.
  private static final int ENABLE_DISABLE_ZONING = 0x81;
  private static final int ZONED_BROADCAST = 0x85;
  private static final int ZONE_LOCK = 0x86;
  private static final int ZONE_ACTIVATE = 0x87;
  private static final int ZONE_UNLOCK = 0x88;
  private static final int CONFIGURE_ZONE_PHY_INFORMATION = 0x8A;
  private static final int CONFIGURE_ZONE_PERMISSION_TABLE = 0x8B;

  private static final int BROADCAST_ZONE_ACTIVATE = 8;
  private static final int SAVED_VALUE_ONLY = 1;
  private static final int ENABLE = 1;
  private static final int GROUPS = 256;

  /** What has been loaded, as far as it takes access away. */
  private record Loads(boolean enables, Map<Integer, Integer> groups, BitSet denied) {
    Loads() {
      this(false, new LinkedHashMap<>(), new BitSet());
    }

    Loads copy() {
      return new Loads(enables, new LinkedHashMap<>(groups), (BitSet) denied.clone());
    }
  }

  /** The hardware's values, with what was loaded in their place. */
  private record Promised(Loads loads, ZoneRegisters registers) implements ZoneRules {
    @Override
    public boolean isEnabled() {
      return loads.enables || registers.isEnabled();
    }

    @Override
    public boolean isInside(int phy) {
      return registers.isInside(phy);
    }

    @Override
    public int givenGroup(int phy) {
      return loads.groups.getOrDefault(phy, registers.givenGroup(phy));
    }

    @Override
    public boolean tableBit(int source, int destination) {
      return registers.tableBit(source, destination)
          && !loads.denied.get(source * GROUPS + destination);
    }
  }

  private final Expander expander;
  private @Nullable Loads shadow;
  private @Nullable Loads activated;
  private @Nullable Promised promised;

  ZonePromises(Expander expander) {
    this.expander = expander;
  }

  @Nullable ZoneRules inForce() {
    if (promised != null && !promised.registers.areCurrent()) {
      promised = null;
    }
    return promised;
  }

  /** The expander may act on a request whose response is then lost, so what it names is unknown. */
  void requested(WireFrame request) {
    int function = request.byteAt(1);
    if (function == ZONE_LOCK) {
      forgetLoads(); // A new lock starts from the current values.
    } else if (function == ZONE_ACTIVATE
        || (function == ZONED_BROADCAST && (byteAt(request, 6) & 0xF) == BROADCAST_ZONE_ACTIVATE)) {
      activated = null;
      promised = null;
    } else if (function == SmpMonitor.PHY_CONTROL) {
      forgetPhy(byteAt(request, 9));
    } else {
      load(request, /* accepted= */ false);
    }
  }

  void accepted(WireFrame request) {
    switch (request.byteAt(1)) {
      case ZONE_LOCK -> shadow = new Loads();
      case ZONE_ACTIVATE -> activated = shadow == null ? null : shadow.copy();
      case ZONE_UNLOCK -> {
        if (activated != null) {
          promised = new Promised(activated, new ZoneRegisters(expander));
        }
        forgetLoads();
      }
      default -> load(request, /* accepted= */ true);
    }
  }

  void forgetLoads() {
    shadow = null;
    activated = null;
  }

  /** A link reset sequence may give a phy another group (4.9.4). */
  void forgetPhy(int phy) {
    if (shadow != null) {
      shadow.groups.remove(phy);
    }
    if (activated != null) {
      activated.groups.remove(phy);
    }
  }

  private void load(WireFrame request, boolean accepted) {
    Loads loads = shadow;
    int function = request.byteAt(1);
    int save = byteAt(request, function == CONFIGURE_ZONE_PERMISSION_TABLE ? 8 : 6) & 3;
    if (loads == null || save == SAVED_VALUE_ONLY) {
      return;
    }
    switch (function) {
      case ENABLE_DISABLE_ZONING ->
          shadow =
              new Loads(accepted && (byteAt(request, 8) & 3) == ENABLE, loads.groups, loads.denied);
      case CONFIGURE_ZONE_PHY_INFORMATION -> loadPhys(loads.groups, request, accepted);
      case CONFIGURE_ZONE_PERMISSION_TABLE -> loadRows(loads.denied, request, accepted);
      default -> {}
    }
  }

  /** Tables 319 and 321. */
  private static void loadPhys(Map<Integer, Integer> groups, WireFrame request, boolean accepted) {
    for (int index = 0; index < byteAt(request, 7); index++) {
      int descriptor = 8 + 4 * index;
      if (accepted) {
        groups.put(byteAt(request, descriptor), byteAt(request, descriptor + 3));
      } else {
        groups.remove(byteAt(request, descriptor));
      }
    }
  }

  /** Tables 323, 326 and 327. Each row is written into its column too. */
  private static void loadRows(BitSet denied, WireFrame request, boolean accepted) {
    int width = byteAt(request, 8) >> 6 == 0 ? GROUPS / 2 : GROUPS;
    int first = byteAt(request, 6);
    for (int row = 0; row < byteAt(request, 7) && first + row < GROUPS; row++) {
      int lastByte = 16 + (row + 1) * width / Byte.SIZE - 1;
      for (int other = 0; other < width; other++) {
        boolean denies =
            accepted
                && (byteAt(request, lastByte - other / Byte.SIZE) >> other % Byte.SIZE & 1) == 0;
        denied.set((first + row) * GROUPS + other, denies);
        denied.set(other * GROUPS + first + row, denies);
      }
    }
  }

  /** Fields that a request leaves out are zero (10.4.3.2.5). */
  private static int byteAt(WireFrame request, int index) {
    return index < Frames.size(request) ? request.byteAt(index) : 0;
  }
}
