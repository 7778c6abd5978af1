package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

class StateMachineTest {
  private enum State implements MachineState {
    SHUT,
    OPEN;

    @Override
    public String label() {
      return "D:" + name();
    }
  }

  private enum Transition implements MachineTransition<State> {
    PUSH,
    SLAM;

    @Override
    public Edge<State> edge() {
      return this == PUSH
          ? new Edge<>(State.SHUT, State.OPEN, "1.2")
          : new Edge<>(null, State.SHUT, "1.1");
    }
  }

  private static final class Door extends StateMachine<State, Transition> {
    Door(Site site) {
      super(site, Layer.LINK, State.SHUT, Transition.class);
    }
  }

  private final Simulation simulation = new Simulation(5);
  private final Door door = new Door(simulation.site("hall").phy(2));

  @Test
  void transitionsAreCountedAcrossMachinesAndTraced() {
    List<TraceEvent> events = new ArrayList<>();
    simulation.trace().add(events::add);

    door.take(Transition.PUSH);
    door.take(Transition.SLAM);
    new Door(simulation.site("attic")).take(Transition.PUSH);
    simulation.trace().deliver();

    assertThat(simulation.transitionCounts().of(Transition.PUSH)).isEqualTo(2);
    assertThat(simulation.transitionCounts().all()).containsEntry(Transition.SLAM.edge(), 1L);
    assertThat(events.get(1).text()).isEqualTo("D:OPEN -> D:SHUT (1.1)");
    assertThat(events.get(1).device()).isEqualTo("hall");
    assertThat(events.get(1).phy()).hasValue(2);
  }

  @Test
  void aTransitionFromAnotherStateNamesDeviceStateTimeAndSeed() {
    door.take(Transition.PUSH);

    assertThatThrownBy(() -> door.take(Transition.PUSH))
        .hasMessageContainingAll("hall phy 2 in D:OPEN", "D:SHUT -> D:OPEN", "0.000 us", "seed 5");
  }
}
