package org.sassim.domain.scsi.health;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Logs;

/** The Self-Test Results log page (SPC-4), which outlives the power. */
public final class SelfTestLog {
  /** The values of SELF-TEST RESULTS that occur. */
  public enum Result {
    PASSED(0x0),
    ABORTED_BY_HOST(0x1),
    INTERRUPTED(0x2),
    FAILED(0x5),
    IN_PROGRESS(0xF);

    private final int code;

    Result(int code) {
      this.code = code;
    }
  }

  private static final int ENTRIES = 20;
  private static final Layout ENTRY =
      new Layout("self-test results log parameter", 20).including(Logs.PARAMETER);
  private static final Field TEST = ENTRY.bits("SELF-TEST CODE", 4, 7, 5);
  private static final Field RESULT = ENTRY.bits("SELF-TEST RESULTS", 4, 3, 0);
  private static final Field SEGMENT = ENTRY.oneByte("SELF-TEST NUMBER", 5);
  private static final Field HOURS = ENTRY.bytes("ACCUMULATED POWER ON HOURS", 6, 7);
  private static final Field BLOCK = ENTRY.bytes("ADDRESS OF FIRST FAILURE", 8, 15);
  private static final Field KEY = ENTRY.bits("SENSE KEY", 16, 3, 0);
  private static final Field CODE = ENTRY.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 17, 18);

  /** The newest first. */
  private final Deque<byte[]> entries = new ArrayDeque<>();

  public void begin(int selfTestCode) {
    byte[] entry = ENTRY.allocate();
    TEST.set(entry, selfTestCode);
    RESULT.set(entry, Result.IN_PROGRESS.code);
    BLOCK.set(entry, BLOCK.max());
    entries.addFirst(entry);
    if (entries.size() > ENTRIES) {
      entries.removeLast();
    }
  }

  public void end(Result result, Duration powerOnTime) {
    RESULT.set(entries.getFirst(), result.code);
    HOURS.set(entries.getFirst(), Math.min(powerOnTime.toHours(), HOURS.max()));
  }

  /** Ends the test at a bad block, in its only segment. */
  public void fail(long block, Duration powerOnTime) {
    end(Result.FAILED, powerOnTime);
    byte[] entry = entries.getFirst();
    SEGMENT.set(entry, 1);
    BLOCK.set(entry, block);
    KEY.set(entry, SenseKey.MEDIUM_ERROR.code());
    CODE.set(entry, AdditionalSense.UNRECOVERED_READ_ERROR.code());
  }

  /** The page always has all twenty parameters. */
  List<byte[]> parameters() {
    List<byte[]> all = new ArrayList<>(entries);
    while (all.size() < ENTRIES) {
      all.add(ENTRY.allocate());
    }
    return IntStream.range(0, ENTRIES).mapToObj(at -> Logs.list(at + 1, all.get(at))).toList();
  }
}
