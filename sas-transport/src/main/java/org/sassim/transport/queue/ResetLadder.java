package org.sassim.transport.queue;

import java.time.Duration;
import java.util.Optional;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.ata.NcqErrorLog;

/**
 * The built-in ATA recovery. After an NCQ error it reads the log, and issues the innocent commands
 * again. Otherwise it resets the disk: by SRST, and if that gets no answer, by a link reset.
 */
public final class ResetLadder implements AtaRecovery {
  @Override
  public Pending<Void> recover(AtaIncident incident) {
    return switch (incident.cause()) {
      case NCQ_ERROR -> readLog(incident);
      case TIMEOUT, IN_DOUBT -> reset(incident);
      case NO_LINK -> resetLink(incident);
    };
  }

  private static Pending<Void> readLog(AtaIncident incident) {
    return incident
        .send(NcqErrorLog.read())
        .map(NcqErrorLog::in)
        .recover(failure -> incident.scheduler().completed(Optional.empty()))
        .then(
            log ->
                log.isPresent() && blame(incident, log.get())
                    ? incident.scheduler().delay(Duration.ZERO)
                    : reset(incident));
  }

  /** Returns false if the log names none of the commands. */
  private static boolean blame(AtaIncident incident, NcqErrorLog log) {
    Optional<AtaCommand> culprit =
        incident.commands().stream().filter(command -> command.tag() == log.tag()).findFirst();
    culprit.ifPresent(
        command -> {
          incident.complete(command, log.registers());
          incident.commands().forEach(incident::retry);
        });
    return culprit.isPresent();
  }

  private static Pending<Void> reset(AtaIncident incident) {
    incident.commands().forEach(incident::fail);
    Promise<Void> done = incident.scheduler().promise(() -> "the reset of " + incident.target());
    incident
        .softReset()
        .onSuccess(signature -> done.succeed(null))
        .onFailure(
            failure -> {
              if (failure.kind() == Failure.Kind.TIMED_OUT
                  || failure.kind() == Failure.Kind.NO_LINK) {
                resetLink(incident).onSuccess(done::succeed).onFailure(f -> done.fail(f.failure()));
              } else {
                done.fail(failure.failure());
              }
            });
    return done.pending();
  }

  private static Pending<Void> resetLink(AtaIncident incident) {
    Promise<Void> done = incident.scheduler().promise(() -> "the reset of " + incident.target());
    incident
        .resetLink()
        .onSuccess(
            begun ->
                incident
                    .softReset()
                    .onSuccess(signature -> done.succeed(null))
                    .onFailure(failure -> done.fail(lastWord(failure.failure()))));
    return done.pending();
  }

  private static Failure lastWord(Failure failure) {
    return failure.kind() == Failure.Kind.TIMED_OUT
        ? failure.withReason("the device answers neither a soft reset nor a link reset")
        : failure;
  }
}
