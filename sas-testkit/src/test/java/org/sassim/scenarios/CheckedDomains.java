package org.sassim.scenarios;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.lifecycle.AroundTryHook;
import net.jqwik.api.lifecycle.TryExecutionResult;
import net.jqwik.api.lifecycle.TryExecutor;
import net.jqwik.api.lifecycle.TryLifecycleContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.check.Rule;

/** Domains under the protocol checker, for tests that need several, or a seed of their own. */
public final class CheckedDomains implements AfterEachCallback, AroundTryHook {
  private static final ThreadLocal<Map<Domain, ProtocolChecker>> OF_THIS_TEST =
      ThreadLocal.withInitial(LinkedHashMap::new);

  public static Domain create() {
    return watched(Domain.create());
  }

  public static Domain create(long seed) {
    return watched(Domain.create(seed));
  }

  /** Lets a device break rules, when that is the point of the test. */
  public static void excuse(Device device) {
    OF_THIS_TEST.get().get(device.domain()).excuse(device);
  }

  /** Lets a device break one rule. */
  public static void switchOff(Rule rule, Device device) {
    OF_THIS_TEST.get().get(device.domain()).switchOff(rule, device);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    verify();
  }

  @Override
  public TryExecutionResult aroundTry(
      TryLifecycleContext context, TryExecutor aTry, List<Object> parameters) {
    TryExecutionResult result = aTry.execute(parameters);
    try {
      verify();
      return result;
    } catch (AssertionError findings) {
      return TryExecutionResult.falsified(findings);
    }
  }

  private static Domain watched(Domain domain) {
    OF_THIS_TEST.get().put(domain, ProtocolChecker.watch(domain));
    return domain;
  }

  private static void verify() {
    Collection<ProtocolChecker> checkers = OF_THIS_TEST.get().values();
    OF_THIS_TEST.remove();
    checkers.forEach(ProtocolChecker::verify);
  }
}
