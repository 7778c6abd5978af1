package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

/**
 * Takes turns with a peer, from power on to power off. The peer's turn is read in order, and a WAIT
 * in it lets simulated time pass. At its end the peer gets all that has happened meanwhile.
 */
public final class Session {
  /** A peer that takes so many turns within a millisecond of simulated time is in a loop. */
  private static final int MOST_TURNS_IN_A_ROW = 100_000;

  private static final Duration ROW = Duration.ofMillis(1);
  private static final Duration LONGEST_WAIT = Duration.ofDays(3650);

  /** Takes the bytes that a peer writes beside the adapters' messages. */
  public interface Streams {
    void received(int stream, byte[] bytes);
  }

  private final Counterpart peer;
  private final int adapters;
  private final Streams streams;
  private final List<RemoteDriver> drivers = new ArrayList<>();
  private final Deque<Message> outbox = new ArrayDeque<>();
  private ByteBuffer peersTurn = ByteBuffer.allocate(0);

  /** Ends a WAIT that a message may cut short. */
  private @Nullable Promise<Boolean> wakeUp;

  private Duration poweredAt = Duration.ZERO;
  private Duration rowBegan = Duration.ZERO;
  private int turnsInRow;
  private boolean isGreeted;
  private boolean isClosed;

  /** It begins when so many adapters have power, and ends when one loses it. */
  public Session(Counterpart peer, int adapters, Streams streams) {
    this.peer = peer;
    this.adapters = adapters;
    this.streams = streams;
  }

  /** The driver of the next adapter. What the peer does not serve goes to the inner one. */
  public HostDriver driver(HostAdapter adapter, HostDriver inner) {
    RemoteDriver driver = new RemoteDriver(this, drivers.size(), adapter, inner);
    drivers.add(driver);
    return driver;
  }

  /** Sends bytes on a stream, and then an empty message to mark their end. */
  public void sendStream(int stream, byte[] bytes) {
    checkOpen();
    int at = 0;
    Message piece;
    do {
      piece = new Message(MessageType.STREAM);
      piece.code = stream;
      piece.data = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + (1 << 20)));
      at += piece.data.length;
      send(piece);
    } while (piece.data.length > 0);
  }

  public boolean isClosed() {
    return isClosed;
  }

  public void close() {
    isClosed = true;
    outbox.clear();
    peer.close();
  }

  @Override
  public String toString() {
    return peer.toString();
  }

  void checkOpen() {
    checkState(!isClosed, "%s has ended", peer);
  }

  void adapterStarted() {
    if (drivers.size() == adapters) {
      poweredAt = scheduler().now();
      proceed();
    }
  }

  void send(Message message) {
    if (!isClosed) {
      outbox.add(message);
    }
    if (wakeUp != null && !isClosed) {
      wakeUp.succeed(true);
      wakeUp = null;
    }
  }

  private Scheduler scheduler() {
    return drivers.get(0).adapter.scheduler();
  }

  private Duration now() {
    return scheduler().now().minus(poweredAt);
  }

  private void proceed() {
    wakeUp = null;
    try {
      boolean waits = false;
      while (!waits && !isClosed) {
        if (peersTurn.hasRemaining()) {
          waits = readNext();
        } else {
          countTurn();
          peersTurn = ByteBuffer.wrap(peer.exchange(ownTurn()));
        }
      }
    } catch (RuntimeException failure) {
      close();
      throw failure;
    }
  }

  private void countTurn() {
    if (now().minus(rowBegan).compareTo(ROW) >= 0) {
      rowBegan = now();
      turnsInRow = 0;
    }
    checkState(
        ++turnsInRow <= MOST_TURNS_IN_A_ROW,
        "%s has taken 100,000 turns within a millisecond of simulated time; it must wait for longer",
        peer);
  }

  private byte[] ownTurn() {
    Message time = new Message(MessageType.TIME);
    time.value = now().toNanos();
    List<Message> messages = Lists.newArrayList(time);
    int size = time.size();
    while (!outbox.isEmpty() && size + outbox.element().size() <= Counterpart.MOST_TURN) {
      size += outbox.element().size();
      messages.add(outbox.remove());
    }
    ByteBuffer turn = ByteBuffer.allocate(size);
    messages.forEach(message -> message.write(turn));
    return turn.array();
  }

  /** Returns whether a wait has begun. */
  private boolean readNext() {
    String what = "message";
    try {
      Message message = Message.read(peersTurn);
      what = message.type.toString();
      checkArgument(
          isGreeted != (message.type == MessageType.HELLO), "HELLO comes first, and once");
      checkArgument(message.adapter < adapters, "there is no adapter %s", message.adapter);
      switch (message.type) {
        case WAIT -> {
          return beginWait(message);
        }
        case HELLO -> greeted(message);
        case STREAM -> streams.received(message.code, message.data);
        default -> drivers.get(message.adapter).receive(message);
      }
      return false;
    } catch (IllegalArgumentException | IndexOutOfBoundsException nonsense) {
      throw new IllegalStateException(
          peer + " sent a bad " + what + ": " + nonsense.getMessage(), nonsense);
    }
  }

  private void greeted(Message hello) {
    checkArgument(
        hello.code == Message.VERSION,
        "it speaks version %s of the adapter protocol, and this library version %s",
        hello.code,
        Message.VERSION);
    isGreeted = true;
    drivers.forEach(driver -> driver.greeted(hello.flags));
  }

  private boolean beginWait(Message wait) {
    boolean wakes = wait.has(Message.WAKE);
    if (wakes && !outbox.isEmpty()) {
      return false;
    }
    Duration time = Duration.ofNanos(wait.value).minus(now());
    boolean endless = wait.value < 0 || time.compareTo(LONGEST_WAIT) > 0;
    checkArgument(wakes || !endless, "nothing would end it");
    if (!endless && time.isNegative()) {
      return false;
    }
    Promise<Boolean> end = scheduler().promise(() -> "the next message for " + peer);
    wakeUp = wakes ? end : null;
    if (endless) {
      end.pending().onSuccess(unused -> proceed());
    } else if (wait.has(Message.BACKGROUND)) {
      scheduler()
          .any(List.<Pending<?>>of(end.pending(), scheduler().backgroundDelay(time)))
          .onSuccess(unused -> proceed());
    } else {
      end.pending()
          .timeout(time)
          .recover(timeout -> scheduler().completed(true))
          .onSuccess(unused -> proceed());
    }
    return true;
  }
}
