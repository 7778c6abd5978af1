package org.sassim.domain.decoding;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.LowFirstField;
import org.sassim.phy.trace.WireFrame;

/** Collects the fields that one frame holds whole. */
final class Fields {
  private final byte[] frame;
  private final Names names;
  private final List<WireFrame.Field> fields = new ArrayList<>();

  Fields(byte[] frame, Names names) {
    this.frame = frame;
    this.names = names;
  }

  /** Adds the fields of a structure that begins at byte {@code base}. */
  void add(Layout layout, int base) {
    add("", layout, base, frame.length - base);
  }

  /** The same for a structure of {@code size} bytes, with a prefix to each name. */
  void add(String prefix, Layout layout, int base, int size) {
    for (Element element : layout.elements()) {
      if (element.end() <= size) {
        add(prefix, element, base);
      }
    }
  }

  void add(String prefix, Element element, int base) {
    if (base + element.end() > frame.length) {
      return;
    }
    long value = 0;
    String name = "";
    if (element instanceof Field number) {
      value = number.getLong(frame, base);
      name = nameBehind(number, value).map(device -> " (" + device + ")").orElse("");
    } else if (element instanceof LowFirstField number) {
      value = number.get(frame, base);
    } else if (element instanceof Flag flag) {
      value = flag.get(frame, base) ? 1 : 0;
    }
    add(
        prefix + element.name(),
        element.format(frame, base) + name,
        value,
        base + element.firstByte(),
        element.end() - element.firstByte());
  }

  /** Adds a field that no layout has. */
  void add(String name, String text, long value, int firstByte, int length) {
    fields.add(new WireFrame.Field(name, text, value, firstByte, length));
  }

  /** Adds bytes that mean nothing to the protocol, if there are any. Its value is their number. */
  void addPayload(String name, int firstByte, int length) {
    if (length > 0) {
      add(name, length + " bytes", length, firstByte, length);
    }
  }

  void addCrc(int crc) {
    long value = Integer.toUnsignedLong(crc);
    add(
        "CRC",
        Formats.hex(8).apply(value),
        value,
        /* firstByte= */ frame.length,
        /* length= */ Integer.BYTES);
  }

  List<WireFrame.Field> inWireOrder() {
    return ImmutableList.sortedCopyOf(Comparator.comparingInt(WireFrame.Field::firstByte), fields);
  }

  private Optional<String> nameBehind(Field field, long value) {
    if (field.name().startsWith("HASHED ")) {
      return names.ofHash((int) value);
    }
    return field.width() == Long.SIZE ? names.of(value) : Optional.empty();
  }
}
