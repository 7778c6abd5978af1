package org.sassim.link.layout;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;

/**
 * The fields of one frame, page or descriptor. Byte and bit numbers are inclusive and are those of
 * the standard's table; what no field covers is reserved. A layout is filled in by the static
 * initializer of the class that holds it, and only read afterwards.
 *
 * <pre>{@code
 * static final Layout LAYOUT = new Layout("OPEN", 28);
 * static final Flag INITIATOR_PORT = LAYOUT.bit("INITIATOR PORT", 0, 7);
 * static final Field PROTOCOL = LAYOUT.bits("PROTOCOL", 0, 6, 4, names("SMP", "SSP", "STP"));
 * static final Field TAG = LAYOUT.bytes("INITIATOR CONNECTION TAG", 2, 3);
 * }</pre>
 */
public final class Layout {
  private final String name;
  private final int length;
  private final List<Element> elements = new ArrayList<>();

  /** A layout of {@code length} bytes, not counting a list or payload that follows them. */
  public Layout(String name, int length) {
    this.name = name;
    this.length = length;
  }

  public String name() {
    return name;
  }

  public int length() {
    return length;
  }

  /** A structure of this layout that is all zeros. */
  public byte[] allocate() {
    return new byte[length];
  }

  /** The fields in wire order. */
  public ImmutableList<Element> elements() {
    return ImmutableList.copyOf(elements);
  }

  /** Takes over the fields of a shared header. */
  public Layout including(Layout header) {
    header.elements.forEach(this::add);
    return this;
  }

  /** Takes over one field that several layouts have in the same place. */
  public <E extends Element> E add(E element) {
    checkArgument(
        element.firstBit() >= 0 && element.width() > 0 && element.end() <= length,
        "%s does not lie within the %s bytes of %s",
        element.name(),
        length,
        name);
    for (Element other : elements) {
      checkArgument(
          element.firstBit() >= other.firstBit() + other.width()
              || other.firstBit() >= element.firstBit() + element.width(),
          "%s overlaps %s in %s",
          element.name(),
          other.name(),
          name);
    }
    elements.add(element);
    elements.sort(Comparator.comparingInt(Element::firstBit));
    return element;
  }

  public Flag bit(String name, int inByte, int bit) {
    return add(new Flag(name, position(inByte, bit)));
  }

  public Field bits(String name, int inByte, int highBit, int lowBit) {
    return bits(name, inByte, highBit, lowBit, Formats.decimal());
  }

  public Field bits(String name, int inByte, int highBit, int lowBit, LongFunction<String> format) {
    return span(name, inByte, highBit, inByte, lowBit, format);
  }

  public Field oneByte(String name, int inByte) {
    return bytes(name, inByte, inByte);
  }

  public Field oneByte(String name, int inByte, LongFunction<String> format) {
    return bytes(name, inByte, inByte, format);
  }

  public Field bytes(String name, int firstByte, int lastByte) {
    return bytes(name, firstByte, lastByte, Formats.decimal());
  }

  public Field bytes(String name, int firstByte, int lastByte, LongFunction<String> format) {
    return span(name, firstByte, 7, lastByte, 0, format);
  }

  /** A SAS address or device name: eight bytes. */
  public Field address(String name, int firstByte) {
    return bytes(name, firstByte, firstByte + 7, Formats.address());
  }

  /** A number that crosses bytes without filling them. */
  public Field span(
      String name,
      int firstByte,
      int highBit,
      int lastByte,
      int lowBit,
      LongFunction<String> format) {
    checkArgument(lastByte - firstByte < Long.BYTES, "%s is too long for a number", name);
    int first = position(firstByte, highBit);
    return add(new Field(name, first, position(lastByte, lowBit) - first + 1, format));
  }

  /** A little-endian number. */
  public LowFirstField lowFirst(String name, int firstByte, int lastByte) {
    return lowFirst(name, firstByte, lastByte, Formats.decimal());
  }

  public LowFirstField lowFirst(
      String name, int firstByte, int lastByte, LongFunction<String> format) {
    return add(new LowFirstField(name, firstByte * 8, (lastByte - firstByte + 1) * 8, format));
  }

  public Text text(String name, int firstByte, int lastByte) {
    return add(new Text(name, firstByte * 8, (lastByte - firstByte + 1) * 8));
  }

  public ByteString byteString(String name, int firstByte, int lastByte) {
    return add(new ByteString(name, firstByte * 8, (lastByte - firstByte + 1) * 8));
  }

  /** One line: the layout's name and each field that the bytes hold. */
  public String describe(byte[] bytes) {
    return describe(bytes, 0, bytes.length);
  }

  /** One line for the structure of {@code size} bytes that starts at {@code base}. */
  public String describe(byte[] bytes, int base, int size) {
    return name + " {" + String.join(", ", namedValues(bytes, base, size)) + "}";
  }

  /** "NAME: value" for each field that the structure of {@code size} bytes holds whole. */
  public ImmutableList<String> namedValues(byte[] bytes, int base, int size) {
    int available = Math.min(size, bytes.length - base);
    return elements.stream()
        .filter(element -> element.end() <= available)
        .map(element -> element.name() + ": " + element.format(bytes, base))
        .collect(toImmutableList());
  }

  @Override
  public String toString() {
    return name;
  }

  private static int position(int inByte, int bit) {
    checkArgument(bit >= 0 && bit <= 7, "a byte has no bit %s", bit);
    return inByte * 8 + 7 - bit;
  }
}
