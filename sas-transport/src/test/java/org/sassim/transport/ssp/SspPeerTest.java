package org.sassim.transport.ssp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;

class SspPeerTest {
  private final SspPeer<Server> peer = new SspPeer<>(SasAddress.NONE, 0);
  private int looks;

  private final class Server implements SspPeer.Tagged {
    private final int tag;

    Server(int tag) {
      this.tag = tag;
      peer.add(this);
    }

    @Override
    public int tag() {
      looks++;
      return tag;
    }
  }

  @Test
  void looksAtAFewServersForEachCommandHoweverManyAreOutstanding() {
    int commands = 5000;
    for (int tag = 0; tag < commands; tag++) {
      assertThat(peer.find(tag)).isNull();
      assertThat(new Server(tag)).isSameAs(peer.find(tag));
    }
    for (int tag = commands - 1; tag >= 0; tag--) {
      peer.remove(peer.find(tag));
    }

    assertThat(peer.servers()).isEmpty();
    assertThat(looks).isLessThan(10 * commands);
  }

  @Test
  void theOldestServerHasARepeatedTag() {
    List<Server> servers = List.of(new Server(1), new Server(1), new Server(1));
    assertThat(peer.servers()).isEqualTo(servers);
    assertThat(peer.find(1)).isSameAs(servers.get(0));

    peer.remove(servers.get(1));
    peer.remove(servers.get(0));

    assertThat(peer.find(1)).isSameAs(servers.get(2));
    assertThat(peer.servers()).containsExactly(servers.get(2));
  }
}
