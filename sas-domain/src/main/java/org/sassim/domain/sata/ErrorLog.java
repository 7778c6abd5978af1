package org.sassim.domain.sata;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.stp.AtaBlocks;

/**
 * The summary SMART error log (01h) and the extended comprehensive one (03h). An entry has room for
 * the four commands before the one that failed, and these stay empty.
 */
final class ErrorLog {
  private record Entry(AtaCommand command, AtaResult result, long milliseconds, long hours) {}

  /** Where one of the two logs has its fields. A register has one byte in 01h, and two in 03h. */
  private static final class Form {
    final RingPage ring;
    final LowFirstField total;
    final Layout entry;
    final Registers command;
    final Registers result;
    final LowFirstField features;
    final LowFirstField milliseconds;
    final Field error;
    final Field state;
    final LowFirstField hours;

    Form(RingPage ring, int totalAt, int length, int commandAt, int resultAt, int width) {
      this.ring = ring;
      total = PAGE.lowFirst("DEVICE ERROR COUNT", totalAt, totalAt + 1);
      entry = new Layout("error log data structure", length);
      features = entry.lowFirst("FEATURES", commandAt + 1, commandAt + width);
      command = Registers.at(entry, commandAt + 1 + width, width);
      milliseconds = entry.lowFirst("TIMESTAMP", resultAt - 4, resultAt - 1);
      error = entry.oneByte("ERROR", resultAt + 1);
      result = Registers.at(entry, resultAt + 2, width);
      state = entry.oneByte("STATE", length - 3);
      hours = entry.lowFirst("LIFE TIMESTAMP", length - 2, length - 1);
    }
  }

  /** COUNT, the three LBA registers, DEVICE, and then COMMAND or STATUS. */
  private record Registers(LowFirstField count, List<LowFirstField> lba, Field device, Field last) {
    private static final int HIGH_LBA_SHIFT = 24;
    private static final long MOST_28_BITS = 0x0FFF_FFFF;

    static Registers at(Layout entry, int first, int width) {
      List<LowFirstField> wide =
          IntStream.range(0, 4)
              .mapToObj(
                  index ->
                      entry.lowFirst(
                          "REGISTER", first + index * width, first + (index + 1) * width - 1))
              .toList();
      int next = first + wide.size() * width;
      return new Registers(
          wide.get(0),
          wide.subList(1, wide.size()),
          entry.oneByte("DEVICE", next),
          entry.oneByte("COMMAND OR STATUS", next + 1));
    }

    void set(byte[] entry, int countValue, long block, int deviceValue, int lastValue) {
      boolean narrow = count.width() == Byte.SIZE;
      long address = narrow ? Math.min(block, MOST_28_BITS) : block;
      count.set(entry, countValue);
      for (int index = 0; index < lba.size(); index++) {
        long rest = address >>> (Byte.SIZE * index);
        lba.get(index).set(entry, (rest >>> HIGH_LBA_SHIFT << Byte.SIZE) | (rest & 0xFF));
      }
      device.set(entry, (deviceValue & 0xF0) | (narrow ? (int) (address >>> HIGH_LBA_SHIFT) : 0));
      last.set(entry, lastValue);
    }
  }

  private static final Layout PAGE = new Layout("error log", IdentifyWords.BYTES);
  private static final Form SUMMARY =
      new Form(new RingPage(2, 5, PAGE.lowFirst("INDEX", 1, 1)), 452, 90, 48, 60, 1);
  private static final Form EXTENDED =
      new Form(new RingPage(4, 4, PAGE.lowFirst("INDEX", 2, 3)), 500, 124, 72, 90, 2);
  private static final int ACTIVE_OR_IDLE = 3;
  private static final int MOST_COUNTED = 0xFFFF;

  private final Deque<Entry> newestFirst = new ArrayDeque<>();
  private long total;

  void add(AtaCommand command, AtaResult result, long milliseconds, long hours) {
    total++;
    newestFirst.addFirst(
        new Entry(
            command.withDataOut(new byte[0]), result.withData(new byte[0]), milliseconds, hours));
    if (newestFirst.size() > SUMMARY.ring.entries()) {
      newestFirst.removeLast();
    }
  }

  byte[] summaryPage() {
    return page(SUMMARY);
  }

  byte[] extendedPage() {
    return page(EXTENDED);
  }

  private byte[] page(Form form) {
    byte[] page = form.ring.of(total, newestFirst.stream().map(entry -> encode(entry, form)));
    form.total.set(page, Math.min(total, MOST_COUNTED));
    IdentifyWords.setChecksum(page);
    return page;
  }

  private static byte[] encode(Entry entry, Form form) {
    AtaCommand command = entry.command;
    AtaResult result = entry.result;
    long failedAt = AtaCodes.addressOf(command.code(), result.device(), result.lba());
    byte[] bytes = form.entry.allocate();
    form.features.set(bytes, command.features());
    form.command.set(
        bytes, command.count(), AtaBlocks.addressOf(command), command.device(), command.code());
    form.milliseconds.set(bytes, entry.milliseconds);
    form.error.set(bytes, result.error());
    form.result.set(bytes, result.count(), failedAt, command.device(), result.status());
    form.state.set(bytes, ACTIVE_OR_IDLE);
    form.hours.set(bytes, entry.hours);
    return bytes;
  }
}
