package org.sassim.testkit.support;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Shares numbered jobs among threads. The jobs start in the order of their numbers. */
public final class Workers {
  private static final long SECONDS_BETWEEN_LINES = 2;

  private final long count;
  private final String jobs;
  private final AtomicLong next = new AtomicLong();
  private final AtomicLong finished = new AtomicLong();

  /** For so many jobs, which a message calls by a plural such as "seeds". */
  public Workers(long count, String jobs) {
    this.count = count;
    this.jobs = jobs;
  }

  /**
   * Runs jobs until none is left, or no more are wanted.
   *
   * @param progress is told on the caller's thread how many have ended: now and then, and at the
   *     end
   */
  public void run(int threads, BooleanSupplier wanted, LongConsumer job, LongConsumer progress) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<Void>> workers =
          Stream.generate(() -> CompletableFuture.runAsync(() -> work(wanted, job), pool))
              .limit(Math.min(threads, count))
              .toList();
      pool.shutdown();
      while (!pool.awaitTermination(SECONDS_BETWEEN_LINES, TimeUnit.SECONDS)) {
        progress.accept(finished.get());
      }
      workers.forEach(CompletableFuture::join);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "interrupted after " + finished + " of " + count + " " + jobs, e);
    } finally {
      pool.shutdownNow();
    }
    progress.accept(finished.get());
  }

  private void work(BooleanSupplier wanted, LongConsumer job) {
    while (wanted.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
      long index = next.getAndIncrement();
      if (index >= count) {
        return;
      }
      job.accept(index);
      finished.incrementAndGet();
    }
  }
}
