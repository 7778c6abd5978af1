package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.io.LittleEndianDataInputStream;
import com.google.common.io.LittleEndianDataOutputStream;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** A program that takes its turns on its standard input and output, each behind its length. */
public final class ProgramPeer implements Counterpart {
  private final String name;
  private final Child child;

  public ProgramPeer(List<String> command, Duration patience) {
    name = "the firmware " + new File(command.get(0)).getName();
    try {
      child = new Child(new ProcessBuilder(command), patience, System.err);
    } catch (IOException cause) {
      throw new IllegalStateException(name + " does not start: " + cause.getMessage(), cause);
    }
  }

  @Override
  public byte[] exchange(byte[] turn) {
    child.awaitAnswer();
    try {
      LittleEndianDataOutputStream out =
          new LittleEndianDataOutputStream(child.process().getOutputStream());
      out.writeInt(turn.length);
      out.write(turn);
      out.flush();
      LittleEndianDataInputStream in =
          new LittleEndianDataInputStream(child.process().getInputStream());
      long length = Integer.toUnsignedLong(in.readInt());
      checkState(
          length <= MOST_TURN,
          "%s began a turn of %s bytes, and the most is 6 MiB. Does it print before sassim_start?",
          name,
          length);
      byte[] answer = new byte[(int) length];
      in.readFully(answer);
      return answer;
    } catch (IOException gone) {
      throw new IllegalStateException(name + " " + child.fate());
    } finally {
      child.answered();
    }
  }

  @Override
  public void close() {
    child.kill();
  }

  @Override
  public String toString() {
    return name;
  }
}
