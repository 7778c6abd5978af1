package org.sassim.testkit.tools;

import com.google.common.base.Stopwatch;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The socket. It never blocks on one client, so a tool that is stopped or killed in the middle of a
 * request holds up no other. Only a whole request is answered.
 */
final class ToolServer implements Closeable {
  private final Function<ToolRequest, ByteBuffer> answer;
  private final Selector selector = Selector.open();
  private final ServerSocketChannel listener =
      ServerSocketChannel.open(StandardProtocolFamily.UNIX);

  ToolServer(Path socket, Function<ToolRequest, ByteBuffer> answer) throws IOException {
    this.answer = answer;
    listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    try {
      listener.bind(UnixDomainSocketAddress.of(socket));
    } catch (IOException cause) {
      close();
      throw new IOException(
          socket + " cannot be a socket; set TMPDIR to a folder with a short path", cause);
    }
  }

  /** Serves on the calling thread until the process ends, and says whether it did so in time. */
  boolean serveUntilEndOf(Process process, Duration limit)
      throws IOException, InterruptedException {
    Stopwatch watch = Stopwatch.createStarted();
    CompletableFuture<?> ended = process.onExit();
    CompletableFuture<?> unused = ended.thenRun(selector::wakeup);
    while (!ended.isDone()) {
      Duration left = limit.minus(watch.elapsed());
      if (left.isNegative()) {
        return false;
      }
      selector.select(Math.max(1, TimeUnit.MILLISECONDS.convert(left)));
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      List<SelectionKey> ready = List.copyOf(selector.selectedKeys());
      selector.selectedKeys().clear();
      for (SelectionKey key : ready) {
        if (key.attachment() instanceof Client client) {
          client.proceed(key);
        } else {
          accept();
        }
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    if (selector.isOpen()) {
      try (selector) {
        for (SelectionKey key : selector.keys()) {
          key.channel().close();
        }
      }
    }
  }

  private void accept() throws IOException {
    SocketChannel channel = listener.accept();
    if (channel != null) {
      channel
          .configureBlocking(false)
          .register(selector, SelectionKey.OP_READ, new Client(channel));
    }
  }

  /** One connection, which carries one request and its reply. */
  private final class Client {
    private final SocketChannel channel;
    private final ByteBuffer header = ByteBuffer.allocate(ToolRequest.HEADER_LENGTH);
    private List<ByteBuffer> body = List.of();
    private @Nullable ToolRequest request;
    private @Nullable ByteBuffer reply;

    Client(SocketChannel channel) {
      this.channel = channel;
    }

    void proceed(SelectionKey key) throws IOException {
      try {
        if (reply == null) {
          reply = receive();
        }
        if (reply != null) {
          key.interestOps(SelectionKey.OP_WRITE);
          channel.write(reply);
          if (!reply.hasRemaining()) {
            channel.close();
          }
        }
      } catch (IOException clientIsGone) {
        channel.close();
      }
    }

    /** Returns the reply, once the request is whole. */
    private @Nullable ByteBuffer receive() throws IOException {
      if (request == null) {
        if (!fill(header)) {
          return null;
        }
        try {
          request = new ToolRequest(header.flip());
        } catch (ProtocolException malformed) {
          return ToolReply.error(String.valueOf(malformed.getMessage()));
        }
        body = List.of(ByteBuffer.wrap(request.cdb), ByteBuffer.wrap(request.dataOut));
      }
      for (ByteBuffer part : body) {
        if (!fill(part)) {
          return null;
        }
      }
      return answer.apply(request);
    }

    private boolean fill(ByteBuffer buffer) throws IOException {
      if (buffer.hasRemaining() && channel.read(buffer) < 0) {
        throw new EOFException();
      }
      return !buffer.hasRemaining();
    }
  }
}
