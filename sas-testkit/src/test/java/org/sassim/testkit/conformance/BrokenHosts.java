package org.sassim.testkit.conformance;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.host.HostDriver;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TlrControl;

/** Initiators that each get one thing wrong. */
final class BrokenHosts {
  private static final Duration TIMEOUT = Duration.ofMillis(50);

  private BrokenHosts() {}

  /** Its tags have eight bits. It forgets a command in trouble, and tells the disk nothing. */
  static void forgetful(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              int tag;

              @Override
              public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                Submission<ScsiResult> sent =
                    adapter.scsi(
                        routeTo(target),
                        request.withTag(tag++ % 256).withTlrControl(TlrControl.ENABLE));
                return sent.timeout(TIMEOUT).onFailure(failure -> sent.forget());
              }
            });
  }

  /** It takes a lost ACK for a lost command, and sends ABORT TASK while the write data may flow. */
  static void hasty(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              int tag;

              @Override
              public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                int own = tag++;
                SspSubmission<ScsiResult> sent =
                    adapter.scsi(routeTo(target), request.withTag(own));
                sent.onUnacknowledged(failure -> sent.resend());
                return sent.timeout(TIMEOUT)
                    .recover(
                        failure ->
                            adapter
                                .manage(
                                    routeTo(target),
                                    tag++,
                                    TaskFunction.ABORT_TASK,
                                    request.lun(),
                                    own)
                                .timeout(TIMEOUT)
                                .then(response -> sent.timeout(Duration.ZERO)));
              }
            });
  }

  /** It fails a command before a frame that was lost can come again. */
  static void jumpy(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              @Override
              public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                return super.scsi(target, request).timeout(Duration.ofNanos(500_000));
              }
            });
    neverRetries(options);
  }

  /** Its reads and writes succeed, whatever became of them. */
  static void trusting(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              @Override
              public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long block, int blocks) {
                return super.read(ports, lun, block, blocks)
                    .recover(failure -> adapter.scheduler().completed(new byte[512 * blocks]));
              }

              @Override
              public Pending<Void> write(List<SasAddress> ports, Lun lun, long block, byte[] data) {
                return super.write(ports, lun, block, data)
                    .recover(failure -> adapter.scheduler().delay(Duration.ZERO));
              }
            });
    neverRetries(options);
  }

  static void singlePath(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              @Override
              public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long block, int blocks) {
                return super.read(ports.subList(0, 1), lun, block, blocks);
              }
            });
  }

  /** It times a command out before a healthy disk has ended it. */
  static void impatient(InitiatorOptions options) {
    options.commandTimeout(Duration.ofNanos(500_000));
    neverRetries(options);
  }

  /** It tries again only after one unit attention. */
  static void neverRetries(InitiatorOptions options) {
    retrying(
        options,
        attempts ->
            Optional.of(Duration.ZERO)
                .filter(now -> attempts.size() == 1 && isAttention(attempts.get(0))));
  }

  static void neverGivesUp(InitiatorOptions options) {
    retrying(options, attempts -> Optional.of(Duration.ofSeconds(attempts.size() - 1L)));
  }

  /**
   * After any trouble of a SATA disk it fails all commands, and neither reads the log nor resets.
   */
  static void noAtaRecovery(InitiatorOptions options) {
    options.ataRecovery(builtIn -> incident -> incident.scheduler().delay(Duration.ZERO));
  }

  /** It sends a SATA disk each command at once, takes it to have 32 tags, and never resets it. */
  static void forgetfulAta(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              int tag;

              @Override
              public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
                Submission<AtaResult> sent =
                    adapter.ata(
                        routeTo(target),
                        command.isQueued() ? command.withTag(tag++ % 32) : command);
                return sent.timeout(TIMEOUT).onFailure(failure -> sent.forget());
              }

              @Override
              public Pending<AtaResult> softReset(SasAddress target) {
                return adapter.scheduler().completed(AtaResult.good());
              }
            });
  }

  /** It spins a disk up only the first time. */
  static void noSpinUp(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              boolean once;

              @Override
              public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
                boolean swallowed = command.code() == 0xEF && once;
                once |= command.code() == 0xEF;
                return swallowed
                    ? adapter.scheduler().completed(AtaResult.good())
                    : super.ata(target, command);
              }
            });
  }

  /** It counts tags for each logical unit, and offers a first burst unasked. */
  static void muddled(InitiatorOptions options) {
    options.driver(
        (adapter, builtIn) ->
            new HostDriver(builtIn) {
              final Multiset<Lun> tags = HashMultiset.create();

              @Override
              public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
                return adapter.scsi(
                    routeTo(target),
                    request.withTag(tags.add(request.lun(), 1)).withFirstBurst(512));
              }
            });
  }

  /** After an NCQ error it resets the disk, and fails the innocent commands too. */
  static void noLog(InitiatorOptions options) {
    neverRetries(options);
    options.ataRecovery(builtIn -> incident -> incident.resetLink());
  }

  private static boolean isAttention(FailedAttempt attempt) {
    return attempt
        .result()
        .filter(result -> result.sense().key() == SenseKey.UNIT_ATTENTION)
        .isPresent();
  }

  private static void retrying(
      InitiatorOptions options, Function<List<FailedAttempt>, Optional<Duration>> delay) {
    options.errorRecovery(
        builtIn ->
            new ErrorRecovery() {
              @Override
              public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
                return builtIn.recover(command, trouble);
              }

              @Override
              public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
                return delay.apply(attempts);
              }
            });
  }
}
