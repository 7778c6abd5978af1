package org.sassim.testkit.explore;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.fault.Stage;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.SenseKey;

/** What the firmware of one run has met. */
final class Encounters {
  /** What has no constant elsewhere. */
  enum Situation {
    EXPANDER_CONFIGURING,
    ATA_ERROR,
    NCQ_ERROR,
    LOST_BROADCAST
  }

  // A RESPONSE frame (9.2.2.5).
  private static final int RESPONSE = 0x07;
  private static final int DATAPRES = 24 + 10;
  private static final int STATUS = 24 + 11;
  private static final int RESPONSE_OR_SENSE_DATA = 24 + 24;
  private static final int RESPONSE_DATA = 1;
  private static final int SENSE_DATA = 2;
  private static final int FIRST_DESCRIPTOR_SENSE_CODE = 0x72;

  // SMP responses (10.4.3.3, 10.4.3.4, 10.4.3.10).
  private static final int SMP_RESPONSE = 0x41;
  private static final int REPORT_GENERAL = 0x00;
  private static final int CONFIGURING_BYTE = 10;
  private static final int CONFIGURING = 0x02;
  private static final int DISCOVER = 0x10;
  private static final int NEGOTIATED_RATE = 13;

  // DISCOVER LIST (10.4.3.15), whose descriptors are DISCOVER responses or short ones.
  private static final int DISCOVER_LIST = 0x20;
  private static final int DESCRIPTOR_TYPE = 11;
  private static final int DESCRIPTOR_DWORDS = 12;
  private static final int FIRST_DESCRIPTOR = 48;
  private static final int SHORT_NEGOTIATED_RATE = 3;

  private static final int REGISTER_FIS = 0x34;
  private static final int SET_DEVICE_BITS_FIS = 0xA1;

  private final Domain domain;
  private final Set<Object> met = new LinkedHashSet<>();
  private final Set<String> ends = new HashSet<>();
  private final Set<Device> guests;

  Encounters(Domain domain) {
    this.domain = domain;
    guests = Stage.of(domain).guests();
    Simulation simulation = DomainAccess.get().simulation(domain);
    simulation.trace().attach((device, phy, link) -> new Lead(device));
    simulation.onMark(
        (site, branch) -> {
          if (guests.stream().noneMatch(guest -> guest.name().equals(site.device()))) {
            met.add(branch);
          }
        });
  }

  /** From now on, what the end devices of the scenario receive counts. */
  void begin() {
    domain.devices().stream()
        .filter(device -> !(device instanceof Expander))
        .map(Device::name)
        .forEach(ends::add);
  }

  void add(Object thing) {
    met.add(thing);
  }

  /** All that it has met. Each state of its machines is there, as reached or not. */
  Set<Object> all() {
    met.addAll(Stage.of(domain).struck());
    DomainAccess.get()
        .simulation(domain)
        .transitionCounts()
        .all()
        .forEach(
            (edge, count) ->
                met.add(count > 0 ? edge.to() : new ExplorationReport.Known(edge.to())));
    Stage.of(domain).ownKinds().forEach(kind -> met.add(new ExplorationReport.Known(kind)));
    return met;
  }

  private void read(WireFrame frame) {
    int type = frame.length() < Integer.BYTES ? -1 : frame.byteAt(0);
    switch (frame.kind()) {
      case SSP -> {
        if (type == RESPONSE && frame.length() > STATUS && frame.isIntact()) {
          readResponse(frame);
        }
      }
      case SMP -> {
        if (type == SMP_RESPONSE && frame.isIntact()) {
          readSmpResponse(frame);
        }
      }
      case FIS -> {
        if ((type == REGISTER_FIS || type == SET_DEVICE_BITS_FIS)
            && (frame.byteAt(2) & 1) != 0
            && frame.isIntact()) {
          met.add(type == REGISTER_FIS ? Situation.ATA_ERROR : Situation.NCQ_ERROR);
        }
      }
      default -> {}
    }
  }

  private void readResponse(WireFrame frame) {
    int data =
        frame.length() > RESPONSE_OR_SENSE_DATA + Integer.BYTES ? frame.byteAt(DATAPRES) & 3 : 0;
    if (data == RESPONSE_DATA) {
      ResponseCode.ofCode(frame.byteAt(RESPONSE_OR_SENSE_DATA + 3)).ifPresent(met::add);
      return;
    }
    ScsiStatus.ofCode(frame.byteAt(STATUS)).ifPresent(met::add);
    if (data == SENSE_DATA) {
      boolean descriptors =
          (frame.byteAt(RESPONSE_OR_SENSE_DATA) & 0x7F) >= FIRST_DESCRIPTOR_SENSE_CODE;
      met.add(
          SenseKey.values()[frame.byteAt(RESPONSE_OR_SENSE_DATA + (descriptors ? 1 : 2)) & 0xF]);
    }
  }

  private void readSmpResponse(WireFrame frame) {
    SmpResult result = SmpResult.of(frame.byteAt(2));
    met.add(result);
    if (result.equals(SmpResult.SMP_FUNCTION_ACCEPTED)
        && frame.length() > NEGOTIATED_RATE + Integer.BYTES) {
      if (frame.byteAt(1) == DISCOVER) {
        NegotiatedRate.ofCode(frame.byteAt(NEGOTIATED_RATE) & 0xF).ifPresent(met::add);
      } else if (frame.byteAt(1) == DISCOVER_LIST) {
        readDiscoverList(frame);
      } else if (frame.byteAt(1) == REPORT_GENERAL
          && (frame.byteAt(CONFIGURING_BYTE) & CONFIGURING) != 0) {
        met.add(Situation.EXPANDER_CONFIGURING);
      }
    }
  }

  private void readDiscoverList(WireFrame frame) {
    boolean isShort = (frame.byteAt(DESCRIPTOR_TYPE) & 0xF) != 0;
    int size = frame.byteAt(DESCRIPTOR_DWORDS) * Integer.BYTES;
    for (int at = FIRST_DESCRIPTOR;
        size > NEGOTIATED_RATE && at + size < frame.length();
        at += size) {
      SmpResult result = SmpResult.of(frame.byteAt(at + (isShort ? 1 : 2)));
      met.add(result);
      if (result.equals(SmpResult.SMP_FUNCTION_ACCEPTED)) {
        NegotiatedRate.ofCode(
                frame.byteAt(at + (isShort ? SHORT_NEGOTIATED_RATE : NEGOTIATED_RATE)) & 0xF)
            .ifPresent(met::add);
      }
    }
  }

  /** Reads what one logical phy receives, if it is an end device's. */
  private final class Lead implements Analyzer.Lead {
    private final String device;
    private int endsKnown;
    private boolean counts;

    Lead(String device) {
      this.device = device;
    }

    @Override
    public void see(WireEvent event) {
      if (endsKnown != ends.size()) {
        endsKnown = ends.size();
        counts = ends.contains(device);
      }
      if (counts && event.kind() == TraceEvent.Kind.RECEIVED) {
        Primitive primitive = event.primitive();
        WireFrame frame = event.frame();
        if (frame != null) {
          read(frame);
        } else if (primitive != null && primitive.family() == Primitive.Family.OPEN_REJECT) {
          met.add(primitive);
        }
      }
    }

    @Override
    public boolean wantsConnectionTraffic() {
      return counts;
    }
  }
}
