package org.sassim.testkit;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.AbstractAssert;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.smp.Smp;
import org.sassim.testkit.support.Truth;

/** Assertions on an initiator. Those on reaching send a request, and so run the simulation. */
public final class InitiatorAssert extends AbstractAssert<InitiatorAssert, Initiator> {
  InitiatorAssert(Initiator actual) {
    super(actual, InitiatorAssert.class);
    isNotNull();
  }

  /** Discovery has found each of these. */
  public InitiatorAssert sees(Target first, Target... others) {
    List<Target> missing =
        Lists.asList(first, others).stream().filter(target -> !actual.sees(target)).toList();
    if (!missing.isEmpty()) {
      throw failure(
          "Expected %s to see %s, but it has found:%n%s", actual, missing, actual.topology());
    }
    return this;
  }

  /** Discovery has found none of these. */
  public InitiatorAssert doesNotSee(Target first, Target... others) {
    List<Target> seen = Lists.asList(first, others).stream().filter(actual::sees).toList();
    if (!seen.isEmpty()) {
      throw failure(
          "Expected %s not to see %s, but it has found:%n%s", actual, seen, actual.topology());
    }
    return this;
  }

  /** Discovery has found exactly the devices and links that cables and zoning let it find. */
  public InitiatorAssert hasTrueTopology() {
    List<String> differences =
        Truth.differences(actual.domain(), actual.topology(), Truth.visibleTo(actual));
    if (!differences.isEmpty()) {
      throw failure(
          "The topology of %s%n  %s%nIt has found:%n%s",
          actual, String.join(System.lineSeparator() + "  ", differences), actual.topology());
    }
    return this;
  }

  /** Each of these answers: an expander to REPORT GENERAL, any other to a read of block 0. */
  public InitiatorAssert reaches(Target first, Target... others) {
    for (Target target : Lists.asList(first, others)) {
      Optional<String> obstacle = obstacleTo(target);
      if (obstacle.isPresent()) {
        throw failure("Expected %s to reach %s, but %s", actual, target, obstacle.get());
      }
    }
    return this;
  }

  /** The request of {@link #reaches} fails, for a reason that contains this text. */
  public InitiatorAssert doesNotReach(Target target, String reason) {
    Optional<String> obstacle = obstacleTo(target);
    if (obstacle.filter(text -> text.contains(reason)).isEmpty()) {
      throw failure(
          "Expected %s not to reach %s because of \"%s\", but %s",
          actual, target, reason, obstacle.orElse("it does"));
    }
    return this;
  }

  private Optional<String> obstacleTo(Target target) {
    Pending<?> request =
        target instanceof Expander
            ? actual.smp(target, Smp.reportGeneral().legacy())
            : actual.read(target, 0, 1);
    try {
      request.await();
      return Optional.empty();
    } catch (OperationFailedException failure) {
      return Optional.of(String.valueOf(failure.getMessage()));
    }
  }
}
