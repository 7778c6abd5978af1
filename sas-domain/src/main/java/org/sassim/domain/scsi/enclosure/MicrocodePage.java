package org.sassim.domain.scsi.enclosure;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;
import java.util.function.Consumer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.server.Senses;

/**
 * The Download Microcode Control and Status diagnostic pages (SES-2). Any bytes are a valid image,
 * and are not kept. A malformed page is refused; one that is out of sequence ends the download.
 */
final class MicrocodePage implements DiagnosticPage {
  private static final Layout CONTROL =
      new Layout("Download Microcode Control", 24).including(Elements.HEADER);
  private static final Field SUBENCLOSURE = CONTROL.oneByte("SUBENCLOSURE IDENTIFIER", 1);
  private static final Field MODE = CONTROL.oneByte("DOWNLOAD MICROCODE MODE", 8);
  private static final Field BUFFER = CONTROL.oneByte("BUFFER ID", 11);
  private static final Field OFFSET = CONTROL.bytes("BUFFER OFFSET", 12, 15);
  private static final Field IMAGE_LENGTH = CONTROL.bytes("MICROCODE IMAGE LENGTH", 16, 19);
  private static final Field DATA_LENGTH = CONTROL.bytes("MICROCODE DATA LENGTH", 20, 23);

  private static final Layout REPORT =
      new Layout("Download Microcode Status", 24).including(Elements.HEADER);
  private static final Field STATUS = REPORT.oneByte("DOWNLOAD MICROCODE STATUS", 10);
  private static final Field FIELD_IN_ERROR = REPORT.oneByte("ADDITIONAL STATUS", 11);
  private static final Field MAXIMUM_SIZE = REPORT.bytes("MAXIMUM SIZE", 12, 15);
  private static final Field EXPECTED_OFFSET = REPORT.bytes("EXPECTED BUFFER OFFSET", 20, 23);

  // Modes.
  private static final int ACTIVATE = 0x06;
  private static final int SAVE_AND_ACTIVATE = 0x07;
  private static final int SAVE_AND_DEFER = 0x0E;
  private static final int ACTIVATE_DEFERRED = 0x0F;
  private static final ImmutableSet<Integer> DOWNLOADS =
      ImmutableSet.of(ACTIVATE, SAVE_AND_ACTIVATE, SAVE_AND_DEFER);

  // Status codes.
  private static final int IDLE = 0x00;
  private static final int AWAITING_MORE = 0x01;
  private static final int STARTING_NOW = 0x10;
  private static final int DEFERRED = 0x13;
  private static final int DISCARDED = 0x80;
  private static final int NOTHING_TO_ACTIVATE = 0x85;

  private static final int LARGEST_IMAGE = 4 << 20;

  private final Consumer<Runnable> restart;
  private int status = IDLE;
  private int fieldInError;
  private boolean hasDeferredImage;

  // The download that is under way.
  private int mode;
  private long imageLength;
  private long received;

  /** Takes the code that restarts the expander, and calls back when that is done. */
  MicrocodePage(Consumer<Runnable> restart) {
    this.restart = restart;
  }

  @Override
  public int code() {
    return 0x0E;
  }

  /** How a download has ended is reported once. */
  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    byte[] page = REPORT.allocate();
    STATUS.set(page, status);
    FIELD_IN_ERROR.set(page, status == DISCARDED ? fieldInError : 0);
    MAXIMUM_SIZE.set(page, LARGEST_IMAGE);
    EXPECTED_OFFSET.set(page, received);
    if (status != AWAITING_MORE && Diagnostics.ALLOCATION.get(task.cdb()) >= STATUS.end()) {
      status = IDLE;
    }
    return Optional.of(page);
  }

  @Override
  public Sense send(ScsiTask task, byte[] page) {
    Optional<Field> malformed = malformedField(page);
    if (malformed.isPresent()) {
      return Senses.inList(malformed.get(), 0);
    }
    if (MODE.get(page) != ACTIVATE_DEFERRED) {
      fieldOutOfSequence(page).ifPresentOrElse(this::discard, () -> take(page, task.unit()));
    } else if (hasDeferredImage) {
      activate(task.unit());
    } else {
      end(NOTHING_TO_ACTIVATE);
    }
    return Sense.NONE;
  }

  private static Optional<Field> malformedField(byte[] page) {
    if (page.length < CONTROL.length()) {
      return Optional.of(Diagnostics.PAGE_LENGTH);
    } else if (SUBENCLOSURE.get(page) != 0) {
      return Optional.of(SUBENCLOSURE);
    } else if (Elements.GENERATION.getLong(page) != 0) {
      return Optional.of(Elements.GENERATION);
    } else if (MODE.get(page) == ACTIVATE_DEFERRED) {
      return Optional.empty(); // It has no use for the other fields.
    } else if (!DOWNLOADS.contains(MODE.get(page))) {
      return Optional.of(MODE);
    } else if (BUFFER.get(page) != 0) {
      return Optional.of(BUFFER);
    } else if (OFFSET.getLong(page) % Integer.BYTES != 0) {
      return Optional.of(OFFSET);
    } else if (IMAGE_LENGTH.getLong(page) == 0 || IMAGE_LENGTH.getLong(page) > LARGEST_IMAGE) {
      return Optional.of(IMAGE_LENGTH);
    }
    long padding = page.length - CONTROL.length() - DATA_LENGTH.getLong(page);
    boolean fits = OFFSET.getLong(page) + DATA_LENGTH.getLong(page) <= IMAGE_LENGTH.getLong(page);
    return fits && padding >= 0 && padding < Integer.BYTES
        ? Optional.empty()
        : Optional.of(DATA_LENGTH);
  }

  /** Offset zero always begins a new download. */
  private Optional<Field> fieldOutOfSequence(byte[] page) {
    if (OFFSET.getLong(page) == 0) {
      return Optional.empty();
    } else if (OFFSET.getLong(page) != received) {
      return Optional.of(OFFSET);
    } else if (MODE.get(page) != mode) {
      return Optional.of(MODE);
    }
    return IMAGE_LENGTH.getLong(page) == imageLength ? Optional.empty() : Optional.of(IMAGE_LENGTH);
  }

  private void take(byte[] page, LogicalUnit unit) {
    mode = MODE.get(page);
    imageLength = IMAGE_LENGTH.getLong(page);
    received = OFFSET.getLong(page) + DATA_LENGTH.getLong(page);
    if (received < imageLength) {
      status = AWAITING_MORE;
    } else if (mode == SAVE_AND_DEFER) {
      hasDeferredImage = true;
      end(DEFERRED);
    } else {
      activate(unit);
    }
  }

  private void activate(LogicalUnit unit) {
    hasDeferredImage = false;
    end(STARTING_NOW);
    restart.accept(
        () -> unit.establishUnitAttention(AdditionalSense.MICROCODE_HAS_BEEN_CHANGED.code()));
  }

  private void discard(Field field) {
    fieldInError = field.firstByte();
    end(DISCARDED);
  }

  private void end(int outcome) {
    status = outcome;
    received = 0;
  }
}
