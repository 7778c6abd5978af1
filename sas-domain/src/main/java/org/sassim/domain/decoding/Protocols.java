package org.sassim.domain.decoding;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.TraceDecoder;
import org.sassim.phy.trace.WireFrame;
import org.sassim.phy.wire.Dwords;

/** Decodes the frames of every protocol, and puts the names of a domain's devices to addresses. */
public final class Protocols implements TraceDecoder {
  private static final Pattern ADDRESS = Pattern.compile("\\b\\p{XDigit}{16}\\b");

  private final Names names;

  /** The map is a view, to which devices may be added later. */
  public Protocols(Map<SasAddress, String> names) {
    this(new Names(names));
  }

  private Protocols(Names names) {
    this.names = names;
  }

  /** The decoder for what follows once an address has changed hands. This one keeps the name. */
  public Protocols afterRenaming(SasAddress address, String formerName) {
    return new Protocols(names.afterRenaming(address, formerName));
  }

  @Override
  public String name(WireFrame frame) {
    return decodingOf(frame).name(contentOf(frame));
  }

  @Override
  public String summary(WireFrame frame) {
    return decodingOf(frame).summary(contentOf(frame));
  }

  @Override
  public List<WireFrame.Field> fields(WireFrame frame) {
    byte[] content = contentOf(frame);
    Fields fields = new Fields(content, names);
    decodingOf(frame).addFields(content, fields);
    if (content.length < frame.length()) {
      int crc = Dwords.get(frame.bytes(), content.length / Integer.BYTES);
      fields.addCrc(frame.kind() == WireFrame.Kind.FIS ? Integer.reverseBytes(crc) : crc);
    }
    return fields.inWireOrder();
  }

  @Override
  public String withNames(String text) {
    return ADDRESS
        .matcher(text)
        .replaceAll(
            digits ->
                Matcher.quoteReplacement(
                    names.of(Long.parseUnsignedLong(digits.group(), 16)).orElse(digits.group())));
  }

  private static Decoding decodingOf(WireFrame frame) {
    return switch (frame.kind()) {
      case IDENTIFY, OPEN, OTHER_ADDRESS -> new AddressDecoding(frame.kind());
      case SSP -> new SspDecoding();
      case SMP -> new SmpDecoding();
      case FIS -> new FisDecoding();
    };
  }

  /** The bytes without the CRC, which a frame that was cut short lacks anyway. */
  private static byte[] contentOf(WireFrame frame) {
    int crc = frame.isWhole() ? Integer.BYTES : 0;
    return Arrays.copyOf(frame.bytes(), Math.max(0, frame.length() - crc));
  }
}
