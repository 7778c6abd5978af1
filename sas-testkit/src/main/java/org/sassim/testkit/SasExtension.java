package org.sassim.testkit;

import static java.util.stream.Collectors.joining;

import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.Domain;
import org.sassim.domain.access.DomainAccess;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.support.Recorder;

/**
 * Hands each test a fresh {@link Domain}, which the protocol checker watches throughout. A failure
 * gets the seed, the last events and the way to replay it, and the trace is written to {@code
 * target/sas-traces}. Tests may run in parallel.
 *
 * <p>A test, its constructor and its {@code @BeforeEach} methods may ask for the {@code Domain} and
 * for its {@link ProtocolChecker}. The seed is 1, or the configuration parameter {@code sas.seed}:
 * a number, or {@code random}. The repetitions of a {@code @RepeatedTest} count up from it. The
 * tests of a {@code @TestFactory} share its domain. It needs JUnit 5.12 or later.
 */
public final class SasExtension
    implements ParameterResolver, InvocationInterceptor, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(SasExtension.class);
  private static final Pattern REPETITION = Pattern.compile("test-template-invocation:#(\\d+)]$");

  /** How long the thread of a test that has timed out may take to leave the domain. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private record Bench(long baseSeed, Domain domain, ProtocolChecker checker, Recorder recorder) {}

  /** For JUnit. */
  public SasExtension() {}

  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return type == Domain.class || type == ProtocolChecker.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    if (context.getTestMethod().isEmpty()) {
      throw new ParameterResolutionException(
          "Each test gets a domain of its own, so "
              + parameter.getDeclaringExecutable()
              + " cannot have one. Ask for it in a test or a @BeforeEach method.");
    }
    Bench bench =
        context
            .getStore(NAMESPACE)
            .getOrComputeIfAbsent(context.getUniqueId(), id -> newBench(context), Bench.class);
    return parameter.getParameter().getType() == Domain.class ? bench.domain : bench.checker;
  }

  /** JUnit does not show {@link #afterEach} the failure of a dynamic test. */
  @Override
  public void interceptDynamicTest(
      Invocation<Void> test, DynamicTestInvocationContext invocation, ExtensionContext context)
      throws Throwable {
    try {
      test.proceed();
    } catch (Throwable failure) {
      ExtensionContext factory = context;
      while (factory.getTestMethod().isEmpty()) {
        factory = factory.getParent().orElseThrow();
      }
      Bench bench = factory.getStore(NAMESPACE).get(factory.getUniqueId(), Bench.class);
      if (bench != null) {
        explain(failure, bench, factory, context.getUniqueId());
      }
      throw failure;
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Bench bench = context.getStore(NAMESPACE).remove(context.getUniqueId(), Bench.class);
    if (bench == null) {
      return;
    }
    // A test that has timed out on a thread of its own may still be running the domain.
    DomainAccess.get().simulation(bench.domain).takeFromOtherThread(PATIENCE);
    context
        .getExecutionException()
        .ifPresent(failure -> explain(failure, bench, context, context.getUniqueId()));
    bench.domain.close();
    if (context.getExecutionException().isEmpty()) {
      try {
        bench.checker.verify();
      } catch (AssertionError findings) {
        throw new AssertionError(
            findings.getMessage() + "\n" + explanation(bench, context, context.getUniqueId()));
      }
    }
  }

  /** The failure keeps its class, by which an IDE shows a difference. */
  private static void explain(Throwable failure, Bench bench, ExtensionContext method, String id) {
    if (!(failure instanceof TestAbortedException)) {
      String findings =
          bench.checker.findings().stream()
              .limit(3)
              .map(finding -> "The protocol checker found: " + finding + "\n")
              .collect(joining());
      failure.addSuppressed(new Explanation(findings + explanation(bench, method, id)));
    }
  }

  private static Bench newBench(ExtensionContext context) {
    long base = seed(context.getConfigurationParameter("sas.seed").orElse("1").strip());
    Matcher repetition = REPETITION.matcher(context.getUniqueId());
    boolean repeated =
        AnnotationSupport.isAnnotated(context.getRequiredTestMethod(), RepeatedTest.class)
            && repetition.find();
    Domain domain =
        Domain.create(repeated ? base + Integer.parseInt(repetition.group(1)) - 1 : base);
    return new Bench(base, domain, ProtocolChecker.watch(domain), new Recorder(domain));
  }

  private static long seed(String setting) {
    Long seed =
        setting.equals("random")
            ? Long.valueOf(ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE))
            : Longs.tryParse(setting);
    if (seed == null) {
      throw new ExtensionConfigurationException(
          "sas.seed must be a whole number or \"random\", but is \"" + setting + "\"");
    }
    return seed;
  }

  private static String explanation(Bench bench, ExtensionContext context, String id) {
    String test =
        context.getRequiredTestClass().getName() + "#" + context.getRequiredTestMethod().getName();
    String file =
        "%s.%s-%08x"
            .formatted(
                context.getRequiredTestClass().getSimpleName(),
                context.getRequiredTestMethod().getName(),
                id.hashCode());
    return "The domain had seed %s.\n%sTo replay it: mvn test -Dtest='%s' -Dsas.seed=%s"
        .formatted(
            bench.domain.seed(),
            bench.recorder.report(file, bench.checker.findings()),
            test,
            bench.baseSeed);
  }

  private static final class Explanation extends RuntimeException {
    private static final long serialVersionUID = 1;

    Explanation(String text) {
      super(text, null, false, false);
    }
  }
}
