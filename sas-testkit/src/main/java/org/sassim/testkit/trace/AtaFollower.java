package org.sassim.testkit.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.stp.FisCodec;

/**
 * The ATA commands between one host and one device, as their FISes show them. Only its place in
 * this dialogue tells whose a FIS is. A status that is sent again means what it meant before.
 */
final class AtaFollower {
  private final @Nullable Command[] queued = new Command[Fis.TAGS];

  /** The tags that the device holds, and those that it held at its last NCQ error. */
  private long active;

  private long stopped;

  /** The command that was issued last, and the one whose data is moving. */
  private @Nullable Command issued;

  private @Nullable Command transferring;
  private boolean issuedIsQueued;
  private boolean deviceHasSpoken = true;

  /** The status after the next Data FIS, if that ends its command. */
  private @Nullable AtaResult afterData;

  /** The last FIS that was followed. It may be seen on several links. */
  long lastTransmission;

  @Nullable Command withTag(int tag) {
    return tag == TracedCommand.NO_TAG ? issued : queued[tag];
  }

  /** The last command, if the device has not spoken since. It is sent again after SATA_R_ERR. */
  @Nullable Command unanswered() {
    return deviceHasSpoken ? null : issued;
  }

  /** Whose a FIS is that cannot be read. */
  @Nullable Command transferring() {
    return transferring;
  }

  /** Takes a Register - Host to Device FIS. */
  void issue(byte[] fis, Command command) {
    AtaCommand registers = FisCodec.command(fis);
    issuedIsQueued = Fis.IS_COMMAND.get(fis) && registers.isQueued();
    if (issuedIsQueued) {
      queued[registers.tag()] = command;
      active |= 1L << registers.tag();
    } else {
      Arrays.fill(queued, null);
      active = 0;
      stopped = 0;
      transferring = command;
    }
    issued = command;
    deviceHasSpoken = false;
    afterData = null;
  }

  /** Takes any other FIS that is well formed. */
  Meaning follow(byte[] fis) {
    deviceHasSpoken = true;
    switch (Fis.TYPE.get(fis)) {
      case Fis.SET_DEVICE_BITS -> {
        return endQueued(fis);
      }
      case Fis.REGISTER_DEVICE_TO_HOST -> {
        AtaResult result = AtaResult.ofFis(fis);
        boolean ends = (result.status() & Fis.BUSY) == 0 && (!issuedIsQueued || !result.isGood());
        return ends ? end(issued, result) : Meaning.partOf(issued);
      }
      case Fis.DMA_SETUP ->
          transferring = queued[Math.floorMod(Fis.DMA_BUFFER_IDENTIFIER.get(fis), Fis.TAGS)];
      case Fis.PIO_SETUP -> {
        int status = Fis.ENDING_STATUS.get(fis);
        boolean last = Fis.TO_HOST.get(fis) && (status & Fis.BUSY_OR_DATA_REQUEST) == 0;
        afterData = last ? AtaResult.of(status, Fis.ERROR.get(fis)) : null;
      }
      default -> {
        if (afterData != null) {
          return end(transferring, afterData);
        }
      }
    }
    return Meaning.partOf(transferring);
  }

  /** An error ends every command that the FIS does not report as done. */
  private Meaning endQueued(byte[] fis) {
    AtaResult status = AtaResult.of(Fis.STATUS.get(fis), Fis.ERROR.get(fis));
    long done = Fis.S_ACTIVE.get(fis);
    active &= ~done;
    if (!status.isGood() && active != 0) {
      stopped = active;
      active = 0;
    }
    List<Meaning.Ending> endings = new ArrayList<>();
    addEndings(status.isGood() ? 0 : stopped & ~done, status, endings);
    addEndings(done, status.isGood() ? status : AtaResult.good(), endings);
    // After its error log was read, a device says that all tags are free.
    return endings.isEmpty() ? Meaning.partOf(issued) : Meaning.ending(endings);
  }

  private void addEndings(long tags, AtaResult result, List<Meaning.Ending> endings) {
    for (int tag = 0; tag < Fis.TAGS; tag++) {
      Command command = queued[tag];
      if ((tags >> tag & 1) != 0 && command != null) {
        endings.add(new Meaning.Ending(command, result.isGood(), result.toString()));
      }
    }
  }

  private static Meaning end(@Nullable Command command, AtaResult result) {
    return Meaning.ending(command, result.isGood(), result.toString());
  }
}
