package org.sassim.phy.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Bytes seen as big-endian dwords. */
public final class Dwords {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private Dwords() {}

  public static int get(byte[] bytes, int dword) {
    return (int) INTS.get(bytes, dword * Integer.BYTES);
  }

  public static void set(byte[] bytes, int dword, int value) {
    INTS.set(bytes, dword * Integer.BYTES, value);
  }
}
