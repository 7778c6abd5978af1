package org.sassim.domain.scsi.mode;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.LinkRate;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;

/** The two mode pages that describe each phy, and their GENERATION CODE (10.2.7.5, 10.2.7.7). */
public final class PhyPages {
  private static final Layout HEADER = new Layout("phy mode page", 8);
  private static final Field PROTOCOL = HEADER.bits("PROTOCOL IDENTIFIER", 5, 3, 0);
  private static final Field GENERATION = HEADER.oneByte("GENERATION CODE", 6);
  private static final Field PHYS = HEADER.oneByte("NUMBER OF PHYS", 7);

  private static final Layout CONTROL =
      new Layout("SAS phy mode descriptor (table 219)", 48).including(PhySummary.LAYOUT);
  private static final Field PROGRAMMED_MINIMUM =
      CONTROL.bits("PROGRAMMED MINIMUM PHYSICAL LINK RATE", 32, 7, 4);
  private static final Field HARDWARE_MINIMUM =
      CONTROL.bits("HARDWARE MINIMUM PHYSICAL LINK RATE", 32, 3, 0);
  private static final Field PROGRAMMED_MAXIMUM =
      CONTROL.bits("PROGRAMMED MAXIMUM PHYSICAL LINK RATE", 33, 7, 4);
  private static final Field HARDWARE_MAXIMUM =
      CONTROL.bits("HARDWARE MAXIMUM PHYSICAL LINK RATE", 33, 3, 0);

  private static final Layout SAS_2 = new Layout("SAS-2 phy mode descriptor (table 222)", 20);
  private static final Field PHY = SAS_2.oneByte("PHY IDENTIFIER", 1);
  private static final Field LENGTH = SAS_2.bytes("DESCRIPTOR LENGTH", 2, 3);
  private static final Field PROGRAMMED = SAS_2.bytes("PROGRAMMED PHY CAPABILITIES", 4, 7);
  private static final Field CURRENT = SAS_2.bytes("CURRENT PHY CAPABILITIES", 8, 11);
  private static final Field ATTACHED = SAS_2.bytes("ATTACHED PHY CAPABILITIES", 12, 15);
  private static final Flag SSC = SAS_2.bit("NEGOTIATED SSC", 18, 4);
  private static final Field RATE = SAS_2.bits("NEGOTIATED PHYSICAL LINK RATE", 18, 3, 0);
  private static final Flag MULTIPLEXING = SAS_2.bit("HARDWARE MUXING SUPPORTED", 19, 0);

  private final List<TargetPhy> phys = new ArrayList<>(2);
  private int generation = 1;

  /** The descriptors that were last reported, to notice a change that came with no link event. */
  private byte @Nullable [] reported;

  /** Adds the phy with the next identifier. */
  public TargetPhy add(SasAddress address, PhyLink link) {
    TargetPhy phy = new TargetPhy(phys.size(), address, link);
    phys.add(phy);
    return phy;
  }

  public List<TargetPhy> phys() {
    return phys;
  }

  public ImmutableList<ModePage> all() {
    return ImmutableList.of(new ControlPage(), new Sas2Page());
  }

  public void powerOn() {
    generation = 1;
    reported = null;
  }

  /** Moves to the next generation, which after FFh is 01h. */
  public void changed() {
    generation = generation % (int) GENERATION.max() + 1;
    reported = null;
  }

  public int generation() {
    byte[] now =
        Bytes.concat(
            new ControlPage().descriptors(ModePage.Values.CURRENT),
            new Sas2Page().descriptors(ModePage.Values.CURRENT));
    if (reported != null && !Arrays.equals(reported, now)) {
      changed();
    }
    reported = now;
    return generation;
  }

  /** A header and a descriptor for each phy. It cannot be saved. */
  private abstract class Page implements ModePage {
    abstract byte[] descriptor(TargetPhy phy, Values values);

    byte[] descriptors(Values values) {
      return Bytes.concat(phys.stream().map(phy -> descriptor(phy, values)).toArray(byte[][]::new));
    }

    @Override
    public byte[] read(Values values) {
      byte[] list = descriptors(values);
      byte[] page = format().allocate(HEADER.length() + list.length, /* saveable= */ false);
      System.arraycopy(list, 0, page, HEADER.length(), list.length);
      if (values != Values.CHANGEABLE) {
        PROTOCOL.set(page, PageFormat.SAS);
        GENERATION.set(page, generation());
        PHYS.set(page, phys.size());
      }
      return page;
    }

    /** An old GENERATION CODE does no harm. */
    @Override
    public int firstRefusedBit(byte[] page) {
      byte[] updated = page.clone();
      GENERATION.set(updated, generation());
      return ModePage.super.firstRefusedBit(updated);
    }
  }

  private final class ControlPage extends Page {
    @Override
    public PageFormat format() {
      return new PageFormat(0x19, 1);
    }

    @Override
    byte[] descriptor(TargetPhy phy, Values values) {
      byte[] descriptor = CONTROL.allocate();
      if (values == Values.CHANGEABLE) {
        PROGRAMMED_MINIMUM.set(descriptor, PROGRAMMED_MINIMUM.max());
        PROGRAMMED_MAXIMUM.set(descriptor, PROGRAMMED_MAXIMUM.max());
        return descriptor;
      }
      PhyManagement rates = phy.management();
      boolean current = values == Values.CURRENT;
      PhySummary.fill(descriptor, phy);
      HARDWARE_MINIMUM.set(descriptor, rates.hardwareMinRate().code());
      HARDWARE_MAXIMUM.set(descriptor, rates.hardwareMaxRate().code());
      PROGRAMMED_MINIMUM.set(
          descriptor, (current ? rates.programmedMinRate() : rates.hardwareMinRate()).code());
      PROGRAMMED_MAXIMUM.set(
          descriptor, (current ? rates.programmedMaxRate() : rates.hardwareMaxRate()).code());
      return descriptor;
    }

    @Override
    public int firstRefusedBit(byte[] page) {
      for (TargetPhy phy : phys) {
        int minimum = minimum(page, phy);
        int maximum = maximum(page, phy);
        boolean badMaximum =
            LinkRate.ofCode(maximum).isEmpty()
                || maximum > phy.management().hardwareMaxRate().code();
        if (badMaximum
            || minimum > maximum
            || minimum < phy.management().hardwareMinRate().code()) {
          return base(phy) * Byte.SIZE
              + (badMaximum ? PROGRAMMED_MAXIMUM : PROGRAMMED_MINIMUM).firstBit();
        }
      }
      return super.firstRefusedBit(page);
    }

    @Override
    public boolean write(byte[] page) {
      int before = generation();
      for (TargetPhy phy : phys) {
        phy.management()
            .programRates(
                LinkRate.ofCode(minimum(page, phy)).orElseThrow(),
                LinkRate.ofCode(maximum(page, phy)).orElseThrow());
      }
      return generation() != before;
    }

    /** Zero leaves a rate as it is (10.4.3.28). */
    private int minimum(byte[] page, TargetPhy phy) {
      int code = PROGRAMMED_MINIMUM.get(page, base(phy));
      return code == 0 ? phy.management().programmedMinRate().code() : code;
    }

    private int maximum(byte[] page, TargetPhy phy) {
      int code = PROGRAMMED_MAXIMUM.get(page, base(phy));
      return code == 0 ? phy.management().programmedMaxRate().code() : code;
    }

    private int base(TargetPhy phy) {
      return HEADER.length() + phy.identifier() * CONTROL.length();
    }
  }

  private final class Sas2Page extends Page {
    @Override
    public PageFormat format() {
      return new PageFormat(0x19, 3);
    }

    @Override
    byte[] descriptor(TargetPhy phy, Values values) {
      byte[] descriptor = SAS_2.allocate();
      if (values != Values.CHANGEABLE) {
        PhyManagement layer = phy.management();
        PHY.set(descriptor, phy.identifier());
        LENGTH.set(descriptor, descriptor.length - LENGTH.end());
        PROGRAMMED.set(descriptor, Integer.toUnsignedLong(layer.programmedCapabilities()));
        CURRENT.set(descriptor, Integer.toUnsignedLong(layer.currentCapabilities()));
        ATTACHED.set(descriptor, Integer.toUnsignedLong(layer.attachedCapabilities()));
        SSC.set(descriptor, layer.negotiatedSsc());
        RATE.set(descriptor, phy.link().negotiatedPhysicalRate().code());
        MULTIPLEXING.set(descriptor, layer.supportsMultiplexing());
      }
      return descriptor;
    }

    @Override
    public boolean write(byte[] page) {
      return false;
    }
  }
}
