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
import org.sassim.smp.layout.SmpFrame;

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
    if (frame.length < SmpFrame.HEADER_LENGTH) {
      return;
    }
    int type = SmpFrame.FRAME_TYPE.get(frame);
    addCode(SmpFrame.FRAME_TYPE, Formats.hex(2).apply(type), frame, fields);
    FunctionFormat format = formatOf(frame);
    if (isRequest(frame)) {
      addCode(SmpFrame.FUNCTION, functionOf(frame), frame, fields);
      if (format.hasLengthFields()) {
        fields.add("", SmpFrame.ALLOCATED_RESPONSE_LENGTH, 0);
        fields.add("", SmpFrame.REQUEST_LENGTH, 0);
      }
      addBody(format.request(), format.requestList(frame), frame, fields);
    } else if (isResponse(frame)) {
      addCode(SmpFrame.FUNCTION, functionOf(frame), frame, fields);
      addCode(SmpFrame.FUNCTION_RESULT, resultOf(frame), frame, fields);
      fields.add("", SmpFrame.RESPONSE_LENGTH, 0);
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
    return frame.length >= SmpFrame.HEADER_LENGTH
        && SmpFrame.FRAME_TYPE.get(frame) == SmpFrame.REQUEST;
  }

  private static boolean isResponse(byte[] frame) {
    return frame.length >= SmpFrame.HEADER_LENGTH
        && SmpFrame.FRAME_TYPE.get(frame) == SmpFrame.RESPONSE;
  }

  private static boolean isAccepted(byte[] frame) {
    return resultOf(frame) == SmpResult.SMP_FUNCTION_ACCEPTED;
  }

  private static SmpResult resultOf(byte[] frame) {
    return SmpResult.of(SmpFrame.FUNCTION_RESULT.get(frame));
  }

  private static SmpFunction functionOf(byte[] frame) {
    return SmpFunction.of(SmpFrame.FUNCTION.get(frame));
  }

  private static FunctionFormat formatOf(byte[] frame) {
    return FunctionFormats.of(SmpFrame.FUNCTION.get(frame));
  }
}
