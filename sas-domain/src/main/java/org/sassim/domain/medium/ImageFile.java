package org.sassim.domain.medium;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A raw disk image, read a window at a time. The file is open only while a window is read, since a
 * domain has no end at which to close it.
 */
final class ImageFile {
  private static final int WINDOW_BYTES = 64 * 1024;
  private static final long NO_WINDOW = -1;

  private final Path path;
  private final long size;
  private final ByteBuffer window = ByteBuffer.allocate(WINDOW_BYTES);
  private long windowStart = NO_WINDOW;

  ImageFile(Path path) {
    checkArgument(
        Files.isRegularFile(path), "the image %s does not exist, or is no regular file", path);
    this.path = path;
    try (FileChannel file = FileChannel.open(path)) {
      size = file.size();
    } catch (IOException cause) {
      throw unreadable(cause);
    }
  }

  long size() {
    return size;
  }

  /** Copies bytes out. Those beyond the end of the file are zeros. */
  void read(long position, byte[] into, int at, int length) {
    int inFile = (int) Math.max(0, Math.min(length, size - position));
    for (int done = 0; done < inFile; ) {
      int inWindow = (int) ((position + done) % WINDOW_BYTES);
      int count = Math.min(inFile - done, WINDOW_BYTES - inWindow);
      moveWindow(position + done - inWindow);
      window.get(inWindow, into, at + done, count);
      done += count;
    }
    Arrays.fill(into, at + inFile, at + length, (byte) 0);
  }

  private void moveWindow(long start) {
    if (start == windowStart) {
      return;
    }
    windowStart = NO_WINDOW;
    window.clear().limit((int) Math.min(WINDOW_BYTES, size - start));
    try (FileChannel file = FileChannel.open(path)) {
      while (window.hasRemaining()) {
        if (file.read(window, start + window.position()) < 0) {
          throw new EOFException("it had " + size + " bytes when it was loaded, and has shrunk");
        }
      }
    } catch (IOException cause) {
      throw unreadable(cause);
    }
    windowStart = start;
  }

  private UncheckedIOException unreadable(IOException cause) {
    return new UncheckedIOException("cannot read the image " + path + ": " + cause, cause);
  }
}
