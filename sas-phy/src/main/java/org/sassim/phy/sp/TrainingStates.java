package org.sassim.phy.sp;

import java.util.ArrayDeque;
import java.util.Set;
import java.util.SplittableRandom;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.SupportedSetting;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.TrainingPattern;

/**
 * The states of Train-SNW, SP28 to SP30 (6.8.4.11 to 6.8.4.13).
 *
 * <p>How a receiver trains is the vendor's matter. This one is trained once it has been in sync for
 * its training time without an invalid dword, and so a marginal cable falls back to a lower rate.
 */
final class TrainingStates implements SpStates {
  // Table 95.
  private static final long MTT = 29_998_080 * Ticks.OOBI;
  private static final long TLT = 28_497_920 * Ticks.OOBI;

  private static final long SHORTEST_TRAINING = 150 * Ticks.MICROSECOND;
  private static final long LONGEST_TRAINING = 300 * Ticks.MICROSECOND;

  /** After this many bad dwords the receiver gives up the window, which bounds its cost. */
  private static final int MOST_ERRORS = 256;

  private static final int FEWEST_TRAIN_DONE_PATTERNS = 4;

  private final Sp sp;
  private final Site site;
  private final SplittableRandom trainingTimes;
  private final Timer rcdt;
  private final Timer mtt;
  private final Timer trainingCompleted;
  private final Timer trainPatternEnd;
  private final Timer lastPatternEnd;

  /** The Commonly Supported Settings variable: those not yet tried, highest priority first. */
  private final ArrayDeque<SupportedSetting> untried = new ArrayDeque<>(0);

  private long trainingTime;
  private int errors;
  private long tltEnd;
  private long firstTrain;
  private long firstTrainDone;
  private boolean trainDoneReceived;

  TrainingStates(Sp sp, Site site) {
    this.sp = sp;
    this.site = site;
    this.trainingTimes = site.newRandom("training times");
    this.rcdt = sp.newTimer("the end of RCDT", () -> sp.go(SpTransition.SP28_TO_SP29));
    this.mtt = sp.newTimer("the end of MTT", this::mttExpired);
    this.trainingCompleted = sp.newTimer("its receiver to train", this::trainingCompleted);
    this.trainPatternEnd = sp.newTimer("the end of a TRAIN pattern", this::transmitTrainDone);
    this.lastPatternEnd =
        sp.newTimer("the end of a TRAIN_DONE pattern", () -> sp.go(SpTransition.SP30_TO_SP15));
  }

  @Override
  public void enter(SpState state) {
    switch (state) {
      case SP28 -> enterTrainSetup();
      case SP29 -> enterTrain();
      default -> enterTrainingDone();
    }
  }

  @Override
  public void leave() {
    untried.clear();
    rcdt.stop();
    mtt.stop();
    trainingCompleted.stop();
    trainPatternEnd.stop();
    lastPatternEnd.stop();
  }

  @Override
  public void oobDetected(Oob oob) {
    if (oob == Oob.COMINIT) {
      sp.go(
          switch (sp.state()) {
            case SP28 -> SpTransition.SP28_TO_SP0;
            case SP29 -> SpTransition.SP29_TO_SP0;
            default -> SpTransition.SP30_TO_SP0;
          },
          NegotiatedRate.UNKNOWN);
    }
  }

  @Override
  public void syncAcquired() {
    if (sp.state() == SpState.SP29) {
      sp.start(trainingCompleted, trainingTime);
    }
  }

  @Override
  public void invalidDword(boolean disparityError) {
    if (trainingCompleted.isRunning()) {
      sp.start(trainingCompleted, trainingTime);
    }
    noiseReceived();
  }

  @Override
  public void noiseReceived() {
    if (sp.state() == SpState.SP29 && ++errors == MOST_ERRORS) {
      trainingCompleted.stop();
      sp.line.lineReceiver().stop();
    }
  }

  @Override
  public void dwsLost(boolean incorrectMux) {
    trainingCompleted.stop();
    if (errors < MOST_ERRORS) {
      sp.line.lineReceiver().resynchronize();
    }
  }

  /**
   * SP29 remembers the message for SP30. Otherwise the attached phy could hear our first TRAIN_DONE
   * and stop before it has begun another of its own.
   */
  @Override
  public void trainDoneReceived() {
    if (!trainDoneReceived) {
      trainDoneReceived = true;
      finishIfBothAreDone();
    }
  }

  private void enterTrainSetup() {
    if (untried.isEmpty()) {
      untried.addAll(PhyCapabilities.inCommon(sp.transmittedCapabilities, sp.receivedCapabilities));
    }
    SupportedSetting setting = untried.removeFirst();
    sp.rate = setting.rate();
    sp.ssc = setting.hasSsc();
    sp.multiplexing =
        PhyCapabilities.enableMultiplexing(
            sp.transmittedCapabilities, sp.receivedCapabilities, sp.rate);
    sp.line.lineReceiver().stop();
    sp.line.transmitDcIdle();
    sp.start(rcdt, WindowStates.RCDT);
  }

  private void enterTrain() {
    errors = 0;
    trainDoneReceived = false;
    trainingTime = trainingTimes.nextLong(SHORTEST_TRAINING, LONGEST_TRAINING);
    tltEnd = site.now() + TLT;
    sp.start(mtt, MTT);
    sp.line.lineReceiver().start(Set.of(sp.rate));
    firstTrain = sp.line.transmitDwords(sp.rate, new TrainingPattern(Primitive.TRAIN, 0)).start();
  }

  private void trainingCompleted() {
    if (site.now() < tltEnd) {
      sp.go(SpTransition.SP29_TO_SP30);
    }
  }

  private void enterTrainingDone() {
    firstTrainDone = endOfCurrentPattern();
    sp.line.pace().startAt(trainPatternEnd, firstTrainDone);
    finishIfBothAreDone();
  }

  private void transmitTrainDone() {
    long patternsBefore = (firstTrainDone - firstTrain) / patternTime();
    sp.line.transmitDwords(sp.rate, new TrainingPattern(Primitive.TRAIN_DONE, patternsBefore));
  }

  private void finishIfBothAreDone() {
    if (trainDoneReceived && sp.state() == SpState.SP30) {
      mtt.stop();
      long fewest = firstTrainDone + FEWEST_TRAIN_DONE_PATTERNS * patternTime();
      sp.line.pace().startAt(lastPatternEnd, Math.max(fewest, endOfCurrentPattern()));
      sp.startReceiver();
    }
  }

  private void mttExpired() {
    trainingCompleted.stop();
    boolean trained = sp.state() == SpState.SP30;
    if (untried.isEmpty()) {
      sp.fail(
          trained ? SpTransition.SP30_TO_SP1 : SpTransition.SP29_TO_SP1,
          NegotiatedRate.PHY_RESET_PROBLEM);
    } else {
      sp.go(trained ? SpTransition.SP30_TO_SP28 : SpTransition.SP29_TO_SP28);
    }
  }

  private long endOfCurrentPattern() {
    return firstTrain + ((site.now() - firstTrain) / patternTime() + 1) * patternTime();
  }

  private long patternTime() {
    return (long) TrainingPattern.DWORDS * Ticks.perDword(sp.rate);
  }
}
