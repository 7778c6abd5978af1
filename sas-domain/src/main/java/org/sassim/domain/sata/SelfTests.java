package org.sassim.domain.sata;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.sassim.domain.medium.Medium;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.layout.SmartCodes;

/** The SMART self-tests of a disk, and their logs 06h and 07h. */
final class SelfTests {
  // Far shorter than real ones, so that a test ends before a command's timeout.
  private static final long SHORT_TIME = Ticks.SECOND;
  private static final long EXTENDED_TIME = 10 * Ticks.SECOND;

  /** The short test reads so many blocks from the start, and those that are pending. */
  private static final long SHORT_BLOCKS = 1 << 20;

  // SELF-TEST EXECUTION STATUS, whose low four bits are the tenths of the test that remain.
  private static final int PASSED = 0x00;
  private static final int ABORTED = 0x10;
  private static final int INTERRUPTED = 0x20;
  private static final int READ_FAILURE = 0x70;
  private static final int RUNNING = 0xF0;
  private static final int MOST_TENTHS = 9;

  private static final Layout PAGE = new Layout("self-test log", IdentifyWords.BYTES);
  private static final RingPage SHORT_RING = new RingPage(2, 21, PAGE.lowFirst("INDEX", 508, 508));
  private static final RingPage LONG_RING = new RingPage(4, 19, PAGE.lowFirst("INDEX", 2, 3));
  private static final Layout SHORT_ENTRY = new Layout("self-test descriptor", 24);
  private static final Field TEST = SHORT_ENTRY.oneByte("SUBCOMMAND", 0);
  private static final Field STATUS = SHORT_ENTRY.oneByte("STATUS", 1);
  private static final LowFirstField HOURS = SHORT_ENTRY.lowFirst("LIFE TIMESTAMP", 2, 3);
  private static final LowFirstField SHORT_BLOCK = SHORT_ENTRY.lowFirst("FAILING LBA", 5, 8);
  private static final Layout LONG_ENTRY = new Layout("extended self-test descriptor", 26);
  private static final LowFirstField LONG_BLOCK = LONG_ENTRY.lowFirst("FAILING LBA", 5, 10);

  private record Entry(int test, int status, long hours, long block) {
    byte[] encode(Layout layout, LowFirstField blockField) {
      byte[] bytes = layout.allocate();
      TEST.set(bytes, test);
      STATUS.set(bytes, status);
      HOURS.set(bytes, hours);
      blockField.set(bytes, Math.min(block, (1L << blockField.width()) - 1));
      return bytes;
    }
  }

  private final Site site;
  private final DriveHealth health;
  private final long blocks;
  private final Timer ended;
  private final Deque<Entry> newestFirst = new ArrayDeque<>();
  private long total;
  private int test;
  private Consumer<Boolean> onEnd = passed -> {};

  SelfTests(Site site, DriveHealth health, long blocks) {
    this.site = site;
    this.health = health;
    this.blocks = blocks;
    this.ended = site.timer("its self-test to end", this::finish);
  }

  boolean isRunning() {
    return ended.isRunning();
  }

  /**
   * Begins a test in place of one that runs. Unless it is cut short, it tells whether it passed.
   */
  void start(int subcommand, Consumer<Boolean> then) {
    abort();
    test = subcommand;
    onEnd = then;
    ended.start(duration());
  }

  void abort() {
    cutShort(ABORTED);
  }

  void interrupt() {
    cutShort(INTERRUPTED);
  }

  /** The status of the test that runs, or else of the last. */
  int status() {
    if (isRunning()) {
      return RUNNING | tenthsLeft();
    }
    return newestFirst.isEmpty() ? PASSED : newestFirst.getFirst().status;
  }

  byte[] page() {
    return page(SHORT_RING, SHORT_ENTRY, SHORT_BLOCK);
  }

  byte[] extendedPage() {
    return page(LONG_RING, LONG_ENTRY, LONG_BLOCK);
  }

  private byte[] page(RingPage ring, Layout entry, LowFirstField block) {
    byte[] page = ring.of(total, newestFirst.stream().map(each -> each.encode(entry, block)));
    IdentifyWords.setChecksum(page);
    return page;
  }

  private boolean isShort() {
    return (test & ~SmartCodes.CAPTIVE) == SmartCodes.SHORT_TEST;
  }

  private long duration() {
    return isShort() ? SHORT_TIME : EXTENDED_TIME;
  }

  private int tenthsLeft() {
    return (int) Math.min(MOST_TENTHS, (ended.deadline() - site.now()) * 10 / duration());
  }

  private void cutShort(int status) {
    if (isRunning()) {
      log(status | tenthsLeft(), 0);
      ended.stop();
    }
  }

  private void finish() {
    long bad = health.scan(0, isShort() ? Math.min(blocks, SHORT_BLOCKS) : blocks);
    if (bad == Medium.NO_BLOCK && !health.pendingBlocks().isEmpty()) {
      bad = health.pendingBlocks().first();
    }
    boolean passed = bad == Medium.NO_BLOCK;
    log(passed ? PASSED : READ_FAILURE, passed ? 0 : bad);
    onEnd.accept(passed);
  }

  private void log(int status, long block) {
    total++;
    newestFirst.addFirst(new Entry(test, status, health.hours(), block));
    if (newestFirst.size() > SHORT_RING.entries()) {
      newestFirst.removeLast();
    }
  }
}
