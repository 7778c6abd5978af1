package org.sassim.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;

/** Every option that takes a model treats a second one in the same way. */
class ModelOptionsTest {
  private final List<String> calls = new ArrayList<>();

  @Test
  void aSecondFactoryDoesNotDisplaceTheFirst() {
    try (Domain domain = Domain.create()) {
      domain.addInitiator(
          "host",
          1,
          options ->
              options
                  .discovery(noting("host 1"))
                  .discovery(noting("host 2"))
                  .errorRecovery(builtIn -> note("recovery 1", builtIn))
                  .errorRecovery(builtIn -> note("recovery 2", builtIn)));
      domain.addExpander(
          "jbod",
          4,
          options ->
              options
                  .discovery(noting("jbod 1"))
                  .discovery(noting("jbod 2"))
                  .smpFunctions(noting("smp 1"))
                  .smpFunctions(noting("smp 2"))
                  .enclosureServer(noting("ses 1"))
                  .enclosureServer(noting("ses 2")));
      domain.addSasDisk(
          "sas", options -> options.deviceServer(noting("sas 1")).deviceServer(noting("sas 2")));
      domain.addSataDisk(
          "sata", options -> options.deviceServer(noting("sata 1")).deviceServer(noting("sata 2")));
      domain.powerOn();
      domain.settle();
    }

    for (String model : List.of("host", "recovery", "jbod", "smp", "ses", "sas", "sata")) {
      assertThat(calls).containsSequence(model + " 1", model + " 2");
    }
  }

  private <C, M> BiFunction<C, M, M> noting(String name) {
    return (context, builtIn) -> note(name, builtIn);
  }

  private <M> M note(String name, M builtIn) {
    calls.add(name);
    return builtIn;
  }
}
