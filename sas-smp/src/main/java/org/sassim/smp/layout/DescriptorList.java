package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.layout.SmpHeader;

/**
 * The descriptors that follow the fixed part of a frame.
 *
 * @param header the fixed part
 * @param count its field that counts the descriptors
 * @param dwordsEach its field that gives their length, if it has one; zero there, as the draft has
 *     it, means the length of {@code descriptor}
 */
public record DescriptorList(
    Layout header, Field count, @Nullable Field dwordsEach, Layout descriptor) {
  /** How many whole descriptors fit in a frame of {@code frameSize} bytes. */
  public int capacity(int frameSize) {
    return Math.max(0, frameSize - header.length()) / descriptor.length();
  }

  /** The frame with its fixed part followed by the descriptors, counted and measured. */
  public byte[] append(byte[] frame, List<byte[]> descriptors) {
    int most = capacity(SmpHeader.LONGEST_FRAME);
    checkArgument(
        descriptors.size() <= most,
        "%s must be at most %s, but is %s",
        count.name(),
        most,
        descriptors.size());
    byte[] whole = Arrays.copyOf(frame, header.length() + descriptors.size() * descriptor.length());
    count.set(whole, descriptors.size());
    if (dwordsEach != null) {
      dwordsEach.set(whole, descriptor.length() / SmpFrame.DWORD);
    }
    int at = header.length();
    for (byte[] each : descriptors) {
      System.arraycopy(each, 0, whole, at, descriptor.length());
      at += descriptor.length();
    }
    return whole;
  }

  /** The size that the frame needs for the descriptors that it announces. */
  public int announcedSize(byte[] frame) {
    return header.length() + count.getOrZero(frame) * stride(frame);
  }

  /** Whether the frame holds every descriptor that it announces. */
  public boolean isComplete(byte[] frame) {
    return count.getOrZero(frame) == 0 || announcedSize(frame) <= frame.length;
  }

  /** The descriptors that the frame holds whole, each padded to at least its layout's length. */
  public List<byte[]> split(byte[] frame) {
    int stride = stride(frame);
    int end = Math.min(frame.length, announcedSize(frame));
    List<byte[]> descriptors = new ArrayList<>();
    for (int at = header.length(); at + stride <= end; at += stride) {
      byte[] each = new byte[Math.max(stride, descriptor.length())];
      System.arraycopy(frame, at, each, 0, stride);
      descriptors.add(each);
    }
    return descriptors;
  }

  /** The bytes from one descriptor of this frame to the next. */
  public int stride(byte[] frame) {
    int declared = dwordsEach == null ? 0 : dwordsEach.getOrZero(frame) * SmpFrame.DWORD;
    return declared == 0 ? descriptor.length() : declared;
  }
}
