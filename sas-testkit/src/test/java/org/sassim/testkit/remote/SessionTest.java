package org.sassim.testkit.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.ModelException;

/** A peer's turns are not trusted. */
class SessionTest {
  private static byte[] turn(Message... messages) {
    ByteBuffer bytes = ByteBuffer.allocate(Arrays.stream(messages).mapToInt(Message::size).sum());
    Arrays.stream(messages).forEach(message -> message.write(bytes));
    return bytes.array();
  }

  private static Message hello(int version) {
    Message hello = new Message(MessageType.HELLO);
    hello.code = version;
    return hello;
  }

  /** Gives its turns, and then the last for ever. */
  private static final class Scripted implements Counterpart {
    final List<byte[]> turns;
    int taken;
    boolean isClosed;

    Scripted(byte[]... turns) {
      this.turns = List.of(turns);
    }

    @Override
    public byte[] exchange(byte[] turn) {
      return turns.get(Math.min(taken++, turns.size() - 1));
    }

    @Override
    public void close() {
      isClosed = true;
    }

    void run() {
      try (Domain domain = Domain.create()) {
        Session session = new Session(this, 1, (stream, bytes) -> {});
        Initiator host = domain.addInitiator("host", 2, options -> options.driver(session::driver));
        domain.connect(host, domain.addSasDisk("disk"));
        domain.powerOn();
        domain.runFor(Duration.ofMillis(10));
      }
    }
  }

  @Test
  void itsFirstMessageIsAHelloOfThisVersion() {
    assertThatThrownBy(new Scripted(turn(hello(2)))::run).hasMessageContaining("speaks version 2");
    assertThatThrownBy(new Scripted(turn(new Message(MessageType.NOTE)))::run)
        .hasMessageContaining("HELLO comes first");
  }

  @Test
  void aPeerThatNeverWaitsIsStopped() {
    assertThatThrownBy(new Scripted(turn(hello(1)), turn())::run)
        .hasMessageContaining("100,000 turns");
  }

  @Test
  void aLengthBeyondTheTurnIsRefused() {
    byte[] turn = turn(hello(1));
    Arrays.fill(turn, 32, 36, (byte) 0xFF);

    assertThatThrownBy(new Scripted(turn)::run)
        .hasMessageContaining("a payload of 4294967295 bytes");
    assertThatThrownBy(new Scripted(new byte[5])::run).hasMessageContaining("5 stray bytes");
  }

  @Property(tries = 400, seed = "1")
  void anyMessageIsCarriedOutOrRefusedByName(@ForAll MessageType type, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Message message = new Message(type);
    message.head = new byte[random.nextInt(3) * 10];
    message.data = new byte[random.nextInt(9)];
    byte[] bytes = turn(message);
    for (int changes = random.nextInt(12); changes > 0; changes--) {
      bytes[random.nextInt(2, bytes.length)] =
          (byte) (random.nextBoolean() ? random.nextInt(12) : random.nextInt());
    }
    Message rest = new Message(MessageType.WAIT);
    rest.value = Message.NEVER;
    rest.flags = Message.WAKE;
    Scripted peer = new Scripted(turn(hello(1)), bytes, turn(rest));

    Throwable thrown = catchThrowable(peer::run);

    if (thrown != null) {
      assertThat(thrown).isInstanceOf(ModelException.class).hasMessageContaining("sent a bad");
    }
    assertThat(peer.isClosed).isTrue();
  }
}
