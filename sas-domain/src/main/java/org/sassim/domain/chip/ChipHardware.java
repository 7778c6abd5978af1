package org.sassim.domain.chip;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.backplane.Seat;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.expander.ExpanderDevice;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.ExpanderCore;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;

/** The hardware of an expander with its enclosure, and the firmware that has it now. */
public final class ChipHardware {
  private final Site site;
  private final ExpanderDevice device;
  private final Optional<Seat> seat;
  private final @Nullable EnclosureTarget enclosure;

  /** The phys of whose links the firmware has heard. */
  private final BitSet reportedUp = new BitSet();

  private @Nullable ExpanderChip chip;
  private @Nullable ExpanderFirmware firmware;

  /**
   * An expander that is powered off.
   *
   * @param seat its place in a chassis
   * @param names those of the enclosure services target on its virtual phy
   */
  public ChipHardware(
      ExpanderDevice device, Optional<Seat> seat, Optional<EnclosureTarget.Names> names) {
    this.device = device;
    this.seat = seat;
    ExpanderCore expander = device.expander();
    site = expander.site();
    expander.addLinkListener(phy -> linkChanged(phy.identifier()));
    expander.bpp().setListener(new Broadcasts());
    enclosure =
        names
            .map(
                chosen ->
                    new EnclosureTarget(
                        site, virtualPhyOf(expander), chosen, task -> firmware().scsi(task)))
            .orElse(null);
  }

  public Optional<EnclosureTarget> enclosure() {
    return Optional.ofNullable(enclosure);
  }

  public ExpanderFirmware firmware() {
    checkState(firmware != null, "%s has no firmware, since its factory failed", site);
    return firmware;
  }

  /** Powers all on, and starts the firmware that a factory makes. */
  public void powerOn(Function<ExpanderChip, ExpanderFirmware> factory) {
    ExpanderChip fresh = device.powerOn(seat.map(own -> own.powerOn(site, new Board())));
    chip = fresh;
    enclosure().ifPresent(EnclosureTarget::powerOn);
    site.runModel(
        () -> {
          ExpanderFirmware made =
              requireNonNull(factory.apply(fresh), "the firmware factory returned null");
          firmware = made;
          device.smpTarget().serveWith(made::smp);
          made.start();
        });
  }

  public void powerOff() {
    chip = null;
    firmware = null;
    reportedUp.clear();
    device.powerOff();
    enclosure().ifPresent(EnclosureTarget::powerOff);
    seat.ifPresent(Seat::powerOff);
  }

  private static VirtualPhy virtualPhyOf(ExpanderCore expander) {
    return (VirtualPhy) expander.phy(expander.settings().virtualPhys().asList().get(0)).layer();
  }

  private void linkChanged(int phy) {
    if (chip == null) {
      return;
    }
    Optional<LinkPartner> partner = chip.phy(phy).partner();
    if (partner.isPresent() != reportedUp.get(phy)) {
      reportedUp.flip(phy);
      partner.ifPresentOrElse(
          attached -> tell(listener -> listener.linkUp(phy, attached)),
          () -> tell(listener -> listener.linkDown(phy)));
    }
    tell(listener -> listener.phyChanged(phy));
  }

  /** Calls the firmware outside every state machine, unless its power is gone by then. */
  private void tell(Consumer<ExpanderFirmware> news) {
    ExpanderChip reporting = chip;
    site.runModelLater(
        () -> {
          if (firmware != null && reporting == chip) {
            news.accept(firmware);
          }
        });
  }

  private final class Board implements Seat.Board {
    @Override
    public DiscoverResponse describe(int phy) {
      return requireNonNull(chip).describe(phy);
    }

    @Override
    public void partChanged(EnclosurePart part) {
      tell(listener -> listener.partChanged(part));
    }

    @Override
    public void broadcastFromTarget(Primitive broadcast) {
      enclosure().ifPresent(target -> target.broadcast(broadcast));
    }
  }

  private final class Broadcasts implements Bpp.Listener {
    @Override
    public void broadcastReceived(int phy, BroadcastType type) {
      tell(listener -> listener.broadcastReceived(phy, type));
    }

    @Override
    public void zonedBroadcastDue(
        SasAddress neighbour, BroadcastType type, Set<Integer> sourceGroups) {
      tell(listener -> listener.zonedBroadcastDue(neighbour, type, sourceGroups));
    }
  }
}
