package org.sassim.domain.decoding;

import java.util.Optional;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.FunctionFormats;
import org.sassim.transport.layout.SmpHeader;

/** SMP requests and responses (10.4.3). */
final class SmpDecoding implements Decoding {
  @Override
  public String name(byte[] frame) {
    if (isRequest(frame)) {
      return functionOf(frame) + " request";
    }
    return isResponse(frame) ? functionOf(frame) + " response" : "SMP frame";
  }

  @Override
  public String summary(byte[] frame) {
    if (isResponse(frame) && !isAccepted(frame)) {
      return "SMP " + name(frame) + ": " + resultOf(frame);
    } else if (!isRequest(frame) && !isResponse(frame)) {
      return "SMP frame of " + frame.length + " bytes that is no request and no response";
    }
    FunctionFormat format = formatOf(frame);
    Layout layout = isRequest(frame) ? format.request() : format.response();
    String phy =
        format
            .phy()
            .filter(field -> layout.elements().contains(field) && field.end() <= frame.length)
            .map(field -> ", phy " + field.get(frame))
            .orElse("");
    return "SMP " + name(frame) + phy;
  }

  @Override
  public void addFields(byte[] frame, Fields fields) {
    if (frame.length < SmpHeader.LENGTH) {
      return;
    }
    int type = SmpHeader.FRAME_TYPE.get(frame);
    addCode(SmpHeader.FRAME_TYPE, Formats.hex(2).apply(type), frame, fields);
    FunctionFormat format = formatOf(frame);
    if (isRequest(frame)) {
      addCode(SmpHeader.FUNCTION, functionOf(frame), frame, fields);
      if (format.hasLengthFields()) {
        fields.add("", SmpHeader.ALLOCATED_RESPONSE_LENGTH, 0);
        fields.add("", SmpHeader.REQUEST_LENGTH, 0);
      }
      addBody(format.request(), format.requestList(frame), frame, fields);
    } else if (isResponse(frame)) {
      addCode(SmpHeader.FUNCTION, functionOf(frame), frame, fields);
      addCode(SmpHeader.FUNCTION_RESULT, resultOf(frame), frame, fields);
      fields.add("", SmpHeader.RESPONSE_LENGTH, 0);
      if (isAccepted(frame)) {
        addBody(format.response(), format.responseList(frame), frame, fields);
      }
    }
  }

  private static void addBody(
      Layout layout, Optional<DescriptorList> list, byte[] frame, Fields fields) {
    fields.add(layout, 0);
    if (list.isEmpty()) {
      fields.addPayload("further bytes", layout.length(), frame.length - layout.length());
      return;
    }
    int stride = list.get().stride(frame);
    int count = list.get().split(frame).size();
    for (int index = 0; index < count; index++) {
      int base = list.get().header().length() + index * stride;
      fields.add("[" + index + "] ", list.get().descriptor(), base, stride);
    }
  }

  private static void addCode(Field field, Object meaning, byte[] frame, Fields fields) {
    fields.add(field.name(), meaning.toString(), field.get(frame), field.firstByte(), 1);
  }

  private static boolean isRequest(byte[] frame) {
    return frame.length >= SmpHeader.LENGTH && SmpHeader.FRAME_TYPE.get(frame) == SmpHeader.REQUEST;
  }

  private static boolean isResponse(byte[] frame) {
    return frame.length >= SmpHeader.LENGTH
        && SmpHeader.FRAME_TYPE.get(frame) == SmpHeader.RESPONSE;
  }

  private static boolean isAccepted(byte[] frame) {
    return resultOf(frame) == SmpResult.SMP_FUNCTION_ACCEPTED;
  }

  private static SmpResult resultOf(byte[] frame) {
    return SmpResult.of(SmpHeader.FUNCTION_RESULT.get(frame));
  }

  private static SmpFunction functionOf(byte[] frame) {
    return SmpFunction.of(SmpHeader.FUNCTION.get(frame));
  }

  private static FunctionFormat formatOf(byte[] frame) {
    return FunctionFormats.of(SmpHeader.FUNCTION.get(frame));
  }
}
