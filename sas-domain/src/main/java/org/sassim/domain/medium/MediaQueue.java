package org.sassim.domain.medium;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** The extents that wait for the media, and those that it works on. */
final class MediaQueue {
  /** A disk chooses among so many of its oldest commands. */
  private static final int WINDOW = 32;

  /** The oldest is passed over at most so often, so that a stream starves no other command. */
  private static final int MOST_PASSED_OVER = 64;

  private record Request(Extent extent, BooleanSupplier isAborted, Runnable then) {}

  private final Site site;
  private final Timing timing;
  private final MediaWork work;
  private final List<Request> waiting = new ArrayList<>();
  private final List<Channel> channels = new ArrayList<>(1);
  private int passedOver;

  MediaQueue(Site site, Timing timing, MediaWork work) {
    this.work = work;
    this.site = site;
    this.timing = timing;
  }

  void add(Extent extent, BooleanSupplier isAborted, Runnable then) {
    waiting.add(new Request(extent, isAborted, then));
    for (Channel channel : channels) {
      if (!channel.ended.isRunning()) {
        channel.takeNext();
        return;
      }
    }
    if (channels.size() < timing.parallelism()) {
      Channel channel = new Channel();
      channels.add(channel);
      channel.takeNext();
    }
  }

  void clear() {
    waiting.clear();
    passedOver = 0;
    for (Channel channel : channels) {
      if (channel.ended.isRunning()) {
        work.ended(site.now());
      }
      channel.ended.stop();
      channel.underWay = null;
    }
  }

  private @Nullable Request removeCheapest() {
    int window = passedOver < MOST_PASSED_OVER ? WINDOW : 1;
    int cheapest = -1;
    long lowest = Long.MAX_VALUE;
    Iterator<Request> requests = waiting.iterator();
    for (int index = 0; index < window && requests.hasNext(); ) {
      Request request = requests.next();
      if (request.isAborted.getAsBoolean()) {
        requests.remove();
        continue;
      }
      long cost = timing.cost(request.extent, site.now());
      if (cost < lowest) {
        lowest = cost;
        cheapest = index;
      }
      index++;
    }
    passedOver = cheapest > 0 ? passedOver + 1 : 0;
    return cheapest < 0 ? null : waiting.remove(cheapest);
  }

  /** The actuator, or one of the ways into flash. */
  private final class Channel {
    final Timer ended = site.timer("its media", this::end);
    @Nullable Request underWay;

    void takeNext() {
      Request next = removeCheapest();
      underWay = next;
      if (next != null) {
        work.began(timing, next.extent, site.now());
        ended.startAt(timing.begin(next.extent, site.now()));
      }
    }

    private void end() {
      Request done = requireNonNull(underWay);
      work.ended(site.now());
      takeNext();
      if (!done.isAborted.getAsBoolean()) {
        done.then.run();
      }
    }
  }
}
