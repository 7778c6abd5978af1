package org.sassim.domain.sata;

import java.util.List;
import java.util.function.BiConsumer;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;
import org.sassim.transport.layout.IdentifyWords;

/** The pages of SMART READ DATA and READ THRESHOLDS, with the attributes that vendors agree on. */
final class SmartData {
  /** An attribute whose value, from 100 down, predicts a failure once it reaches the threshold. */
  private record Attribute(int identifier, int flags, int value, int threshold, long raw) {
    static Attribute counter(int identifier, long raw) {
      return new Attribute(identifier, ONLINE | EVENT_COUNT | PRESERVED, BEST, 0, raw);
    }
  }

  private static final int PREFAILURE = 0x01;
  private static final int ONLINE = 0x02;
  private static final int EVENT_COUNT = 0x10;
  private static final int PRESERVED = 0x20;
  private static final int BEST = 100;

  /** The value of attribute 5 is the percentage of these that is left. */
  private static final int SPARE_BLOCKS = 2_000;

  private static final int SPARES_THRESHOLD = 10;

  private static final Layout ENTRY = new Layout("SMART attribute", 12);
  private static final Field IDENTIFIER = ENTRY.oneByte("ID", 0);
  private static final LowFirstField FLAGS = ENTRY.lowFirst("FLAGS", 1, 2);
  private static final Field VALUE = ENTRY.oneByte("VALUE", 3);
  private static final Field WORST = ENTRY.oneByte("WORST", 4);
  private static final LowFirstField RAW = ENTRY.lowFirst("RAW", 5, 10);
  private static final Field THRESHOLD = new Layout("SMART threshold", 12).oneByte("THRESHOLD", 1);

  private static final Layout PAGE = new Layout("SMART data", IdentifyWords.BYTES);
  private static final LowFirstField REVISION = PAGE.lowFirst("REVISION", 0, 1);
  private static final Field TEST_STATUS = PAGE.oneByte("SELF-TEST EXECUTION STATUS", 363);
  private static final Flag CAN_EXECUTE = PAGE.bit("EXECUTE OFF-LINE IMMEDIATE", 367, 0);
  private static final Flag CAN_TEST = PAGE.bit("SELF-TEST IMPLEMENTED", 367, 4);
  private static final Flag SAVES_BEFORE_STANDBY = PAGE.bit("SAVES BEFORE POWER SAVING", 368, 0);
  private static final Flag CAN_AUTOSAVE = PAGE.bit("AUTOSAVE", 368, 1);
  private static final Flag LOGS_ERRORS = PAGE.bit("ERROR LOGGING", 370, 0);
  private static final Field SHORT_MINUTES = PAGE.oneByte("SHORT POLLING TIME", 372);
  private static final Field EXTENDED_MINUTES = PAGE.oneByte("EXTENDED POLLING TIME", 373);
  private static final int USUAL_REVISION = 0x10;

  private final DriveHealth health;
  private final List<Attribute> attributes;

  SmartData(DriveHealth health, Spindle spindle) {
    this.health = health;
    int spares =
        health.predictsFailure ? 1 : Math.max(1, BEST - health.reallocated / (SPARE_BLOCKS / BEST));
    attributes =
        List.of(
            Attribute.counter(4, spindle.starts()),
            new Attribute(
                5,
                PREFAILURE | ONLINE | EVENT_COUNT | PRESERVED,
                spares,
                SPARES_THRESHOLD,
                health.reallocated),
            Attribute.counter(9, health.hours()),
            Attribute.counter(12, health.powerCycles),
            Attribute.counter(187, health.uncorrectableErrors),
            Attribute.counter(188, health.interruptedCommands),
            new Attribute(194, ONLINE | PRESERVED, BEST, 0, health.temperature),
            Attribute.counter(197, health.pendingBlocks().size()),
            Attribute.counter(198, health.pendingBlocks().size()),
            Attribute.counter(199, health.crcErrors));
  }

  boolean predictsFailure() {
    return attributes.stream().anyMatch(attribute -> attribute.value <= attribute.threshold);
  }

  byte[] values() {
    byte[] page =
        page(
            (attribute, entry) -> {
              FLAGS.set(entry, attribute.flags);
              VALUE.set(entry, attribute.value);
              WORST.set(entry, attribute.value);
              RAW.set(entry, attribute.raw);
            });
    TEST_STATUS.set(page, health.selfTests().status());
    List.of(CAN_EXECUTE, CAN_TEST, SAVES_BEFORE_STANDBY, CAN_AUTOSAVE, LOGS_ERRORS)
        .forEach(ability -> ability.set(page, true));
    SHORT_MINUTES.set(page, 1);
    EXTENDED_MINUTES.set(page, 1);
    IdentifyWords.setChecksum(page);
    return page;
  }

  byte[] thresholds() {
    byte[] page = page((attribute, entry) -> THRESHOLD.set(entry, attribute.threshold));
    IdentifyWords.setChecksum(page);
    return page;
  }

  private byte[] page(BiConsumer<Attribute, byte[]> fill) {
    byte[] page = PAGE.allocate();
    REVISION.set(page, USUAL_REVISION);
    int at = REVISION.end();
    for (Attribute attribute : attributes) {
      byte[] entry = ENTRY.allocate();
      IDENTIFIER.set(entry, attribute.identifier);
      fill.accept(attribute, entry);
      System.arraycopy(entry, 0, page, at, entry.length);
      at += entry.length;
    }
    return page;
  }
}
