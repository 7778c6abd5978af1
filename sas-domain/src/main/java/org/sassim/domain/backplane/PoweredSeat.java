package org.sassim.domain.backplane;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableListMultimap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.device.PowerCycle;

/** The backplane as one expander's firmware has it, for one power cycle. */
final class PoweredSeat implements EnclosureHardware {
  private final Site site;
  private final Seat seat;
  private final Seat.Board board;
  private final ImmutableListMultimap<EnclosurePart.Kind, EnclosurePart> parts;

  PoweredSeat(Site site, Seat seat, Seat.Board board) {
    this.site = site;
    this.seat = seat;
    this.board = board;
    Backplane backplane = seat.backplane();
    parts =
        Stream.concat(
                Stream.of(new PartState(backplane, EnclosurePart.Kind.EXPANDER, 0)),
                Stream.of(EnclosurePart.Kind.values())
                    .flatMap(kind -> backplane.parts(kind).stream()))
            .collect(ImmutableListMultimap.toImmutableListMultimap(PartState::kind, Part::new));
  }

  @Override
  public SasAddress logicalIdentifier() {
    return seat.logicalIdentifier();
  }

  @Override
  public List<EnclosurePart> parts(EnclosurePart.Kind kind) {
    return parts.get(requireNonNull(kind));
  }

  @Override
  public Optional<EnclosurePart> partAt(int phy) {
    return Optional.ofNullable(seat.contacts().get(phy)).map(contact -> viewOf(contact.part()));
  }

  @Override
  public int laneAt(int phy) {
    Contact contact = seat.contacts().get(phy);
    checkArgument(contact != null, "%s phy %s leads to no slot and no connector", site, phy);
    return contact.lane();
  }

  @Override
  public int targets() {
    return seatsWithTargets().size();
  }

  @Override
  public OptionalInt targetNumber() {
    return seat.hasTarget()
        ? OptionalInt.of(seatsWithTargets().indexOf(seat))
        : OptionalInt.empty();
  }

  @Override
  public void broadcast(BroadcastType type) {
    Primitive primitive = PowerCycle.primitiveOf(site, type);
    control(() -> board.broadcastFromTarget(primitive));
  }

  @Override
  public String toString() {
    return seat.backplane().toString();
  }

  Seat.Board board() {
    return board;
  }

  void report(PartState part) {
    board.partChanged(viewOf(part));
  }

  private List<Seat> seatsWithTargets() {
    return seat.backplane().seats().stream().filter(Seat::hasTarget).toList();
  }

  private EnclosurePart viewOf(PartState part) {
    return parts.get(part.kind()).get(part.number());
  }

  /** Runs an action unless the power is gone. */
  private void control(Runnable action) {
    site.simulation().checkCaller();
    if (seat.isServing(this)) {
      action.run();
    }
  }

  private final class Part implements EnclosurePart {
    private final PartState state;

    Part(PartState state) {
      this.state = state;
    }

    @Override
    public Kind kind() {
      return state.kind();
    }

    @Override
    public int number() {
      return state.number();
    }

    @Override
    public boolean isOccupied() {
      return state.isOccupied();
    }

    @Override
    public int swaps() {
      return state.swaps();
    }

    @Override
    public boolean isFaultSensed() {
      return state.isFaultSensed();
    }

    @Override
    public boolean isWarningSensed() {
      return state.isWarningSensed();
    }

    @Override
    public OptionalInt celsius() {
      return state.celsius();
    }

    @Override
    public int rpm() {
      return state.rpm();
    }

    @Override
    public void setRpm(int rpm) {
      control(() -> state.setRpm(rpm));
    }

    @Override
    public boolean isOn(Output output) {
      return state.isOn(output);
    }

    @Override
    public void set(Output output, boolean on) {
      control(() -> state.set(requireNonNull(output), on));
    }

    @Override
    public int latch() {
      return state.latch();
    }

    @Override
    public void setLatch(int word) {
      control(() -> state.setLatch(word));
    }

    @Override
    public Optional<DiscoverResponse> describePhy() {
      if (kind() != Kind.SLOT) {
        return Optional.empty();
      }
      Contact contact = new Contact(state, seat.side());
      return seat.backplane().seats().stream()
          .flatMap(each -> each.describe(contact).stream())
          .findFirst();
    }

    @Override
    public String toString() {
      return state.toString();
    }
  }
}
