package org.sassim.domain.host;

import java.util.List;
import java.util.function.Supplier;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.NcqErrorLog;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * The hardware of an initiator: its phys, its ports, and the transport layers of SSP, SMP and STP.
 * It does what it is told and what the standard demands, and reports what came back. It picks no
 * tag, times no command out and recovers nothing.
 *
 * <p>A driver gets a new adapter at each power on. At power off its requests fail as {@link
 * Failure.Kind#POWER_LOST}; from then on it changes nothing, and new requests never end. Only the
 * library implements this interface.
 */
public interface HostAdapter {
  /** The device's name, for messages. */
  String name();

  /** The device's time. Nothing begins on it once the power is gone. */
  Scheduler scheduler();

  /** Whether the device still has the power with which this adapter was made. */
  boolean isPowered();

  /** Adds a line to the trace. The text is made only if someone watches. */
  void note(Supplier<String> text);

  /** The phys, by identifier. */
  List<LocalPhy> phys();

  /** The phy with an identifier. */
  LocalPhy phy(int identifier);

  /** A phy as DISCOVER would report it, if an initiator answered that. Nothing is sent. */
  DiscoverResponse describe(int phy);

  /** The address by which a route names a SATA disk that is cabled straight to this phy. */
  SasAddress sataAddress(int phy);

  /** Transmits a Broadcast on one phy of each port, as soon as that phy is idle. */
  void broadcast(BroadcastType type);

  /** Whether SAS disks on its own cables get NOTIFY (ENABLE SPINUP), as they do at first. */
  void setEnablesSpinUp(boolean enables);

  /**
   * Sends any bytes as an SMP request, and yields what came back. Neither frame has its CRC.
   * Requests to one address take turns.
   */
  Submission<byte[]> smp(Route route, byte[] request);

  /** Sends an SMP request from {@link Smp}. A refusal is a response like any other. */
  <R extends SmpResponse> Submission<R> smp(Route route, SmpRequest<R> request);

  /**
   * Sends a SCSI command by SSP, and yields whatever status came back. The request's timeout is
   * ignored, and without a TLR CONTROL of its own the field is 00b.
   *
   * @throws IllegalArgumentException if the request has no tag, or one that is in use
   */
  SspSubmission<ScsiResult> scsi(Route route, ScsiRequest request);

  /**
   * Sends a task management function. The commands that it aborts stay outstanding until they are
   * forgotten.
   *
   * @param tag the function's own
   * @param tagToManage the command's, for ABORT TASK and QUERY TASK
   */
  SspSubmission<TaskResponse> manage(
      Route route, int tag, TaskFunction function, Lun lun, int tagToManage);

  /**
   * Sends an ATA command as a Register - Host to Device FIS, and yields the registers of the FIS
   * that ends it. Commands go out in order, each once the disk has answered the one before. Keeping
   * queued commands and others apart is the caller's job, and the command's timeout is ignored.
   *
   * <p>A Set Device Bits FIS with ERR ends every queued command that the disk had accepted, each
   * with that status; {@link NcqErrorLog} tells which one failed. Those that had yet to go out fail
   * as {@link Failure.Kind#ABORTED}.
   *
   * @throws IllegalArgumentException if the {@link AtaCommand#withTag tag} of a queued command is
   *     in use
   */
  Submission<AtaResult> ata(Route route, AtaCommand command);

  /** Fails the disk's commands, sets and clears SRST, and yields its signature. */
  Submission<AtaResult> softReset(Route route);

  /**
   * Ends a connection with CLOSE (CLEAR AFFILIATION), as soon as no command for that bridge is
   * outstanding. Without this, the adapter keeps its affiliations.
   */
  Submission<Void> clearAffiliation(Route route);
}
