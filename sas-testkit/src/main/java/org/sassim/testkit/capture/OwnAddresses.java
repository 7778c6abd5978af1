package org.sassim.testkit.capture;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/**
 * Finds the address of each expander whose dump does not give it, as the one-line form does not.
 *
 * <p>A neighbour gives it, but it is not said which dump is whose neighbour. Trying one address for
 * one dump settles all that are cabled to it, since only one phy can be attached to each of its
 * phys. So each address is tried that a matching link offers, and the best result is kept.
 */
final class OwnAddresses {
  /** How far a virtual phy's address lies from its expander's in real hardware. */
  static final int NEAR = 16;

  /** An expander takes all its addresses from one block of at most this size. */
  private static final int BLOCK = 0x100;

  /** Most expanders have the last address of a block of 64. */
  private static final long USUAL_LOW_BITS = 0x3F;

  private static final long FIRST_MADE_UP = 0x5000_0000_00E0_003FL;

  private static final Comparator<Trial> BETTER =
      Comparator.<Trial>comparingInt(trial -> trial.hints)
          .thenComparingInt(trial -> -trial.doubts)
          .thenComparingInt(trial -> trial.links);

  /** An entry of a dump that has an expander attached. */
  private record Mention(Dump dump, PhyEntry entry) {}

  private final ListMultimap<Long, Mention> byAddress = LinkedListMultimap.create();
  private final ListMultimap<List<Integer>, Mention> byPhys = LinkedListMultimap.create();
  private final Map<Long, Dump> known = new HashMap<>();
  private final Map<Dump, Long> hints = new HashMap<>();
  private final Set<Long> used = new HashSet<>();

  private OwnAddresses(List<Dump> dumps) {
    for (Dump dump : dumps) {
      for (PhyEntry entry : dump.phys(PhyEntry::isExpander).toList()) {
        byAddress.put(entry.address, new Mention(dump, entry));
        byPhys.put(List.of(entry.phy, entry.attachedPhy), new Mention(dump, entry));
      }
      dump.phys.values().forEach(entry -> used.add(entry.address));
      used.add(dump.address);
      if (dump.address != 0) {
        known.put(dump.address, dump);
      }
    }
    dumps.forEach(dump -> hintFor(dump).ifPresent(hint -> hints.put(dump, hint)));
  }

  /** Gives every dump an address, and returns a remark on each for which that took a guess. */
  static Map<Dump, String> assign(List<Dump> dumps) {
    OwnAddresses addresses = new OwnAddresses(dumps);
    Map<Dump, String> remarks = new LinkedHashMap<>();
    // Those with a hint go first, so that no other takes their address by chance.
    List<Dump> ordered =
        dumps.stream()
            .sorted(Comparator.comparing(dump -> !addresses.hints.containsKey(dump)))
            .toList();
    for (Dump dump : ordered) {
      if (dump.address == 0) {
        addresses.match(dump, remarks);
      }
    }
    for (Dump dump : dumps) {
      if (dump.address == 0) {
        dump.address = addresses.makeUp(dump);
        remarks.put(
            dump,
            "its own address is not in the capture, and is a guess; smp_discover --my prints it");
      }
    }
    return remarks;
  }

  private void match(Dump dump, Map<Dump, String> remarks) {
    Set<Long> candidates = new LinkedHashSet<>();
    dump.phys(PhyEntry::isExpander)
        .flatMap(entry -> byPhys.get(List.of(entry.attachedPhy, entry.phy)).stream())
        .forEach(back -> candidates.add(back.entry.address));
    Optional.ofNullable(hints.get(dump))
        .filter(
            hint ->
                dump.has(
                    entry -> entry.isVirtual() && Addresses.distance(entry.address, hint) <= NEAR))
        .ifPresent(candidates::add);
    List<Trial> trials = new ArrayList<>();
    for (long address : candidates) {
      Trial trial = new Trial();
      if (trial.holds(dump, address)) {
        trials.add(trial);
      }
    }
    if (trials.isEmpty()) {
      return;
    }
    Trial best = Collections.max(trials, BETTER.thenComparingLong(trial -> -trial.spread));
    boolean tied = trials.stream().filter(trial -> BETTER.compare(trial, best) == 0).count() > 1;
    best.addresses.forEach(
        (each, address) -> {
          each.address = address;
          known.put(address, each);
          if (tied) {
            remarks.put(
                each,
                "its links fit several expanders, so its address and its neighbours are a guess; smp_discover --my settles that");
          } else if (best.links == 0) {
            remarks.put(
                each, "taken for the expander whose address is next to that of its virtual phy");
          }
        });
  }

  /** The mentioned address that is nearest to its virtual phy's, or else to its bridges'. */
  private Optional<Long> hintFor(Dump dump) {
    OptionalLong inner = innerAddress(dump);
    if (dump.address != 0 || inner.isEmpty()) {
      return Optional.empty();
    }
    ToLongFunction<Long> distance = address -> Addresses.distance(address, inner.getAsLong());
    return byAddress.keySet().stream()
        .filter(address -> distance.applyAsLong(address) < BLOCK && !known.containsKey(address))
        .filter(address -> !dump.has(entry -> entry.address == address))
        .min(Comparator.comparingLong(distance));
  }

  private static OptionalLong innerAddress(Dump dump) {
    return LongStream.concat(
            dump.phys(PhyEntry::isVirtual).mapToLong(entry -> entry.address),
            dump.phys(entry -> entry.isSata() && entry.address != 0)
                .mapToLong(entry -> entry.address | USUAL_LOW_BITS))
        .findFirst();
  }

  private long makeUp(Dump dump) {
    long enclosure = dump.number(Dump.Fact.ENCLOSURE).orElse(0);
    LongStream likely =
        innerAddress(dump).stream()
            .flatMap(
                inner ->
                    LongStream.of(
                        Addresses.distance(inner, enclosure) <= NEAR ? enclosure : 0,
                        inner | USUAL_LOW_BITS));
    for (long address : likely.toArray()) {
      if (address != 0 && used.add(address)) {
        return address;
      }
    }
    long address = FIRST_MADE_UP;
    while (!used.add(address)) {
      address += BLOCK;
    }
    return address;
  }

  /** What follows if one dump has one address. */
  private final class Trial {
    final Map<Dump, Long> addresses = new LinkedHashMap<>();
    private final Set<Long> given = new HashSet<>();
    private final Queue<Map.Entry<Dump, Long>> consequences = new ArrayDeque<>();

    /** The hints that it agrees with, less those that it contradicts. */
    int hints;

    /** Links that one end does not list, and neighbours that hang on different adapters. */
    int doubts;

    /** Links that both ends list alike. */
    int links;

    /** How far apart neighbours stand in the captures. */
    long spread;

    boolean holds(Dump first, long firstAddress) {
      consequences.add(Map.entry(first, firstAddress));
      while (!consequences.isEmpty()) {
        Map.Entry<Dump, Long> next = consequences.remove();
        Dump dump = next.getKey();
        long address = next.getValue();
        long has = addresses.getOrDefault(dump, dump.address);
        if (has != 0 ? has != address : !give(dump, address)) {
          return false;
        }
      }
      return true;
    }

    private boolean give(Dump dump, long address) {
      if (known.containsKey(address) || !given.add(address)) {
        return false;
      }
      addresses.put(dump, address);
      Long hint = OwnAddresses.this.hints.get(dump);
      hints += hint == null ? 0 : hint == address ? 1 : -1;
      for (Mention mention : byAddress.get(address)) {
        PhyEntry own = dump.shown(mention.entry.attachedPhy).orElse(null);
        if (mention.dump.equals(dump)
            || (own != null && (!own.isExpander() || own.attachedPhy != mention.entry.phy))) {
          return false;
        }
        if (own == null) {
          doubts++;
        } else {
          links++;
          doubts +=
              own.agreesInRate(mention.entry) && adapterOf(dump).equals(adapterOf(mention.dump))
                  ? 0
                  : 1;
          spread += Math.abs(dump.place.order() - mention.dump.place.order());
          consequences.add(Map.entry(mention.dump, own.address));
        }
      }
      return dump.phys(PhyEntry::isExpander)
          .allMatch(entry -> knownNeighbourAgrees(entry, address));
    }

    private boolean knownNeighbourAgrees(PhyEntry entry, long address) {
      return Optional.ofNullable(known.get(entry.address))
          .flatMap(neighbour -> neighbour.shown(entry.attachedPhy))
          .filter(back -> back.address != address)
          .isEmpty();
    }

    /** Linux calls an expander "expander-HOST:NUMBER". */
    private String adapterOf(Dump dump) {
      return dump.device.substring(0, dump.device.indexOf(':') + 1);
    }
  }
}
