package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.capture.Dump.Fact;
import org.sassim.testkit.capture.Dump.Stated;
import org.sassim.testkit.capture.PhyEntry.State;

/**
 * Cuts one file into the dumps of its expanders. A dump ends at a command that names a device, at a
 * report of a kind that it has already, or at a listing of phys that is plainly another expander's.
 */
final class DumpReader {
  /** Whose output is being read. */
  private enum Section {
    PHYS,
    LIST_HEADER,
    GENERAL,
    MANUFACTURER,
    PERMISSIONS,
    OTHER
  }

  /** The marks of a comment or a patch in which a capture was kept. */
  private static final Pattern MARKS = Pattern.compile("^[#*/+ ]+");

  private static final Pattern ELISION = Pattern.compile("[-.=~_`'\"\\[\\]<>(){},;: ]*");
  private static final Pattern OLD_HEADER = Pattern.compile("device ?<(\\w+)>,? ?expander");
  private static final Pattern HEADER =
      Pattern.compile(
          "(discover|report|phy|configure|zone)\\b[a-z, -]{0,50} response\\b[a-z() ]{0,20}:");

  /** smartctl and sg_logs have fields of the same names, but put spaces around their "=". */
  private static final Pattern FIELD =
      Pattern.compile("([A-Za-z][\\w ().-]{0,79}?)(?: ?:|=) ?(.*)");

  private static final Pattern PHY = Pattern.compile("(\\d{1,9})(?: (inaccessible).*)?");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,5}\\b");
  private static final Pattern ROW =
      Pattern.compile("[0-9a-f]{1,2}(?:,[0-9a-f]{1,2}){15,31}|[0-9a-f]{32,64}");
  private static final Pattern FIRST_ROW = Pattern.compile("--start=(\\d{1,3})");
  private static final Pattern ONLY_ADDRESS = Pattern.compile("0x[0-9a-f]{16}");
  private static final Pattern ZONING = Pattern.compile("zoning (en|dis)abled");

  /** What a mail program moves to the next line, of the fields that are read. */
  private static final Pattern WRAPPED =
      Pattern.compile(
          "(?i)(?:[\\d.]* ?Gbps|(?:ssp|stp|smp|sata_\\w+)=.*|(?:phy )?enabled[;,][^:]*)");

  private static final Pattern WRAPPED_VALUE =
      Pattern.compile("(?i)\\d{1,5}|(?:0x)?[0-9a-f]{16}|0x0");

  private final PastedText pasted;
  private final Notes notes;
  private final List<Dump> dumps = new ArrayList<>();
  private final SortedSet<Integer> skipped = new TreeSet<>();

  private Dump dump;
  private final Set<Section> reports = EnumSet.noneOf(Section.class);
  private Section section = Section.OTHER;

  /** Phys with rising numbers, of which it is not yet known whether they belong to the dump. */
  private @Nullable Dump listing;

  /** Whether a command or a report has come since the dump's last phy. */
  private boolean isInterrupted;

  private boolean followsSkipped;
  private @Nullable LongForm fields;
  private boolean listIsZoned;
  private int nextRow;

  private DumpReader(PastedText pasted, Notes notes) {
    this.pasted = pasted;
    this.notes = notes;
    dump = new Dump(pasted.place(0));
    dumps.add(dump);
  }

  static List<Dump> read(PastedText pasted, Notes notes) {
    return new DumpReader(pasted, notes).readAll();
  }

  private List<Dump> readAll() {
    OneLineForm form = new OneLineForm(pasted);
    while (true) {
      int from = form.end();
      int next = form.findNext();
      readLines(from, next);
      if (next == pasted.text.length()) {
        break;
      }
      endFields();
      section = Section.OTHER;
      listingFor(form.read(), 0).isPastSas1 |= form.universal;
    }
    endListing();
    dumps.removeIf(
        each ->
            each.phys.isEmpty()
                && each.facts.isEmpty()
                && each.permissions.isEmpty()
                && each.address == 0);
    if (!skipped.isEmpty()) {
      notes.add(
          pasted.file
              + (skipped.size() == 1 ? " line " : " lines ")
              + Notes.ranges(List.copyOf(skipped)),
          "skipped text that is no phy, REPORT GENERAL, manufacturer or zone permission output");
    }
    return dumps;
  }

  private void readLines(int from, int to) {
    PeekingIterator<String> lines =
        Iterators.peekingIterator(
            Splitter.on('\n').split(pasted.text.substring(from, to)).iterator());
    int at = from;
    while (lines.hasNext()) {
      SourceLine place = pasted.place(at);
      StringBuilder line = new StringBuilder(lines.next());
      while (section != Section.OTHER
          && lines.hasNext()
          && continues(line.toString(), requireNonNull(lines.peek()))) {
        line.append(' ').append(lines.next());
      }
      at += line.length() + 1;
      followsSkipped = !readLine(place, line.toString().strip());
      if (followsSkipped) {
        skipped.add(place.line());
      }
    }
  }

  private static boolean continues(String line, String next) {
    return line.contains(":")
        && (WRAPPED.matcher(next).matches()
            || (line.endsWith(":") && WRAPPED_VALUE.matcher(next).matches()));
  }

  /** Returns whether the line meant anything. */
  private boolean readLine(SourceLine place, String line) {
    Optional<CommandLine> command = CommandLine.find(line);
    if (command.isPresent()) {
      readCommand(place, command.get());
      return true;
    }
    if (OneLineForm.isRemains(line)) {
      throw place.error(
          "this looks like a part of a phy's line, but does not begin as one does, with \"phy 0:T:\"");
    }
    String bare = MARKS.matcher(line).replaceFirst("");
    String lower = Ascii.toLowerCase(bare);
    if (ELISION.matcher(lower).matches()
        || readHeader(place, lower)
        || readRow(lower)
        || readRemark(place, lower)) {
      return true;
    }
    Matcher field = FIELD.matcher(bare);
    return field.matches()
        && readField(
            place,
            Ascii.toLowerCase(requireNonNull(field.group(1))),
            requireNonNull(field.group(2)));
  }

  private void readCommand(SourceLine place, CommandLine command) {
    endListing();
    isInterrupted = true;
    if (!command.device().isEmpty() || command.address() != 0 || !dump.device.isEmpty()) {
      beginDump(place);
      dump.machine = command.machine();
      dump.device = command.device();
      dump.address = command.address();
    }
    listIsZoned = false;
    section =
        switch (command.tool()) {
          case "discover", "discover_list" -> Section.PHYS;
          case "rep_general" -> Section.GENERAL;
          case "rep_manufacturer" -> Section.MANUFACTURER;
          default -> Section.OTHER;
        };
  }

  private boolean readHeader(SourceLine place, String line) {
    Matcher old = OLD_HEADER.matcher(line);
    if (old.lookingAt()) {
      long address =
          Addresses.parse(requireNonNull(old.group(1)))
              .orElseThrow(
                  () -> place.error("cannot read the expander's address: it needs 16 hex digits"));
      endListing();
      if (dump.address != address && (dump.address != 0 || !dump.phys.isEmpty())) {
        beginDump(place);
      }
      dump.address = address;
      dump.hasOldHeader = true;
      return true;
    }
    if (!HEADER.matcher(line).lookingAt()) {
      return false;
    }
    endFields();
    if (line.startsWith("discover")) {
      section = line.startsWith("discover list") ? Section.LIST_HEADER : Section.PHYS;
      listIsZoned = false;
    } else if (line.startsWith("report general")) {
      beginReport(place, Section.GENERAL);
    } else if (line.startsWith("report manufacturer")) {
      beginReport(place, Section.MANUFACTURER);
    } else if (line.startsWith("report zone permission table")) {
      beginReport(place, Section.PERMISSIONS);
      nextRow = 0;
    } else {
      section = Section.OTHER;
    }
    return section != Section.OTHER;
  }

  private void beginReport(SourceLine place, Section report) {
    endListing();
    if (reports.contains(report)) {
      beginDump(place);
    }
    reports.add(report);
    section = report;
    isInterrupted = true;
  }

  /** A line of smp_rep_zone_perm_tbl. The last bit of a row is that of zone group 0. */
  private boolean readRow(String line) {
    if (section != Section.PERMISSIONS) {
      return false;
    }
    Matcher first = FIRST_ROW.matcher(line);
    if (first.matches()) {
      nextRow = Integer.parseInt(requireNonNull(first.group(1)));
      return true;
    }
    if (!ROW.matcher(line).matches()) {
      if (!FIELD.matcher(line).matches()) {
        section = Section.OTHER; // After a gap, it is unknown which row is next.
      }
      return false;
    }
    BigInteger row = new BigInteger(line.replaceAll("\\b(\\w)\\b", "0$1").replace(",", ""), 16);
    BitSet bits = new BitSet();
    IntStream.range(0, row.bitLength()).filter(row::testBit).forEach(bits::set);
    dump.permissions.put(nextRow++, bits);
    return true;
  }

  private boolean readRemark(SourceLine place, String line) {
    if (fields != null && line.startsWith("inaccessible")) {
      fields.hide(State.VACANT);
    } else if (fields != null && line.startsWith("function result")) {
      fields.hide(State.UNANSWERED);
    } else if (ZONING.matcher(line).matches()) {
      endListing();
      dump.add(Fact.ZONING_ENABLED, new Stated(place, line.contains("enabled") ? "1" : "0"));
    } else if (ONLY_ADDRESS.matcher(line).matches() && !followsSkipped) {
      readOwnAddress(place, Addresses.parse(line).orElseThrow());
    } else {
      return false;
    }
    return true;
  }

  private boolean readField(SourceLine place, String name, String text) {
    Matcher phy = PHY.matcher(text);
    if ((name.equals("phy identifier") || name.equals("phy_id")) && phy.matches()) {
      endFields();
      fields = new LongForm(place, Integer.parseInt(requireNonNull(phy.group(1))));
      if (phy.group(2) != null) {
        fields.hide(State.VACANT);
      }
      section = Section.PHYS;
    } else if (fields != null) {
      fields.add(place, name, Ascii.toLowerCase(text));
    } else if (section == Section.LIST_HEADER) {
      listIsZoned |= name.equals("zoning enabled") && text.equals("1");
    } else if (section == Section.GENERAL || section == Section.MANUFACTURER) {
      Stream.of(Fact.values())
          .filter(fact -> fact.names.contains(name) && !dump.facts.containsKey(fact))
          .forEach(fact -> readFact(place, fact, text));
    } else if (name.matches("attached (sas )?device type") && section == Section.PHYS) {
      throw place.error("this describes a phy, but no \"phy identifier\" comes before it");
    }
    return section != Section.OTHER;
  }

  private void readFact(SourceLine place, Fact fact, String text) {
    Matcher number = NUMBER.matcher(text);
    Optional<String> value =
        fact.isText()
            ? Optional.of(text)
            : fact == Fact.ENCLOSURE
                ? text.contains("empty")
                    ? Optional.of("0")
                    : Addresses.parse(text.replace(" ", "")).map(String::valueOf)
                : number.lookingAt() ? Optional.of(number.group()) : Optional.empty();
    if (value.isPresent()) {
      dump.add(fact, new Stated(place, value.get()));
    } else {
      notes.add(place, "skipped the " + fact.names.get(0) + ", which cannot be read");
    }
  }

  /**
   * What smp_discover --my prints, before or after the phys. After text that was skipped, it would
   * more likely be another command's answer.
   */
  private void readOwnAddress(SourceLine place, long address) {
    endListing();
    if (dump.address != 0 && dump.address != address) {
      beginDump(place);
    }
    dump.address = address;
    isInterrupted = true;
  }

  private void endFields() {
    LongForm ended = fields;
    fields = null;
    if (ended == null) {
      return;
    }
    if (!ended.isOfDiscover()) {
      skipped.add(ended.place().line());
      return;
    }
    listingFor(ended.entry(listIsZoned), ended.ownAddress());
    if (ended.isMultiplexed()) {
      notes.add(
          ended.place(), "the link is multiplexed; here it is a plain one of the logical rate");
    }
    if (ended.lacksAttachedPhy()) {
      notes.add(ended.place(), "the attached phy is not given, and is taken for 0");
    }
  }

  /** Adds an entry to the present listing or to a new one, and returns that. */
  @CanIgnoreReturnValue
  private Dump listingFor(PhyEntry entry, long address) {
    Dump part = new Dump(entry.place);
    part.address = address;
    if (listing != null
        && (entry.phy <= listing.phys.lastKey() || listing.hasOtherAddressThan(part))) {
      endListing();
    }
    if (listing == null) {
      listing = part;
    }
    listing.add(entry);
    listing.address = address != 0 ? address : listing.address;
    return listing;
  }

  private void endListing() {
    endFields();
    Dump ended = listing;
    if (ended == null) {
      return;
    }
    listing = null;
    ended.views.add(List.copyOf(ended.phys.values()));
    boolean isKnownAsSame =
        (ended.address != 0 && ended.address == dump.address) || dump.sharesLinkWith(ended);
    boolean isOpen = !isKnownAsSame && !dump.phys.isEmpty();
    if (dump.hasOtherAddressThan(ended) || (isOpen && isInterrupted)) {
      beginDump(ended.place);
    } else if (isOpen && dump.looksOtherThan(ended)) {
      notes.add(ended.place, "the phy numbers begin again; taken for another expander");
      beginDump(ended.place);
    } else if (isOpen) {
      notes.add(ended.place, "the phys are out of order; taken for the same expander as before");
    }
    dump.absorb(ended);
    isInterrupted = false;
  }

  private void beginDump(SourceLine place) {
    dump = new Dump(place);
    dumps.add(dump);
    reports.clear();
  }
}
