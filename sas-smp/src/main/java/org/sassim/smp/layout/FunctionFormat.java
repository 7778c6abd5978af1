package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.layout.SmpHeader;

/**
 * The request and response of one SMP function, and the length rules that they follow. Like a
 * {@link Layout}, it is filled in by a static initializer and only read afterwards.
 */
public final class FunctionFormat {
  private final int code;
  private final Layout request;
  private final Layout response;
  private final boolean reportsChangeCount;
  private final boolean expectsChangeCount;
  private boolean inSas11;
  private boolean hasLengthFields = true;
  private int legacyRequestSize = SmpHeader.LENGTH;
  private int legacyResponseSize = SmpHeader.LENGTH;
  private @Nullable Field phy;
  private Function<byte[], Optional<DescriptorList>> requestList = frame -> Optional.empty();
  private Function<byte[], Optional<DescriptorList>> responseList = frame -> Optional.empty();

  FunctionFormat(int code, Layout request, Layout response) {
    checkArgument(code >= 0 && code <= 0xFF, "an SMP function code is one byte, not %s", code);
    this.code = code;
    this.request = request;
    this.response = response;
    reportsChangeCount = response.elements().contains(SmpFrame.EXPANDER_CHANGE_COUNT);
    expectsChangeCount = request.elements().contains(SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT);
    phy = request.elements().contains(SmpFrame.PHY_IDENTIFIER) ? SmpFrame.PHY_IDENTIFIER : null;
  }

  /** A function whose response is only a header. */
  FunctionFormat(int code, Layout request) {
    this(code, request, new Layout(request.name(), SmpHeader.LENGTH));
  }

  /** A function of which only the header is known, such as a vendor's. */
  public static FunctionFormat opaque(int code, String name) {
    return new FunctionFormat(code, new Layout(name, SmpHeader.LENGTH));
  }

  /** SAS-1.1 has this function, with these sizes; length fields of zero stand for them. */
  FunctionFormat withLegacySizes(int requestSize, int responseSize) {
    inSas11 = true;
    legacyRequestSize = requestSize;
    legacyResponseSize = responseSize;
    return this;
  }

  /** An ALLOCATED RESPONSE LENGTH of zero gets the whole response. */
  @CanIgnoreReturnValue
  FunctionFormat withWholeResponseByDefault() {
    legacyResponseSize = response.length();
    return this;
  }

  /** The GPIO functions of SAS-1.1 use bytes 2 and 3 of the request for other things. */
  FunctionFormat withoutLengthFields() {
    inSas11 = true;
    hasLengthFields = false;
    return this;
  }

  FunctionFormat withPhy(Field field) {
    phy = field;
    return this;
  }

  FunctionFormat withRequestList(DescriptorList list) {
    return withRequestListChosenBy(frame -> Optional.of(list));
  }

  FunctionFormat withRequestListChosenBy(Function<byte[], Optional<DescriptorList>> choice) {
    requestList = choice;
    return this;
  }

  FunctionFormat withResponseList(DescriptorList list) {
    return withResponseListChosenBy(frame -> Optional.of(list));
  }

  FunctionFormat withResponseListChosenBy(Function<byte[], Optional<DescriptorList>> choice) {
    responseList = choice;
    return this;
  }

  public int code() {
    return code;
  }

  public String name() {
    return request.name();
  }

  public Layout request() {
    return request;
  }

  public Layout response() {
    return response;
  }

  public boolean isInSas11() {
    return inSas11;
  }

  public boolean hasLengthFields() {
    return hasLengthFields;
  }

  public boolean expectsChangeCount() {
    return expectsChangeCount;
  }

  /** The size of a request whose REQUEST LENGTH is zero. */
  public int legacyRequestSize() {
    return legacyRequestSize;
  }

  /** The size of the response to a request whose ALLOCATED RESPONSE LENGTH is zero. */
  public int legacyResponseSize() {
    return legacyResponseSize;
  }

  /** The request's field that names a phy, if it has one. */
  public Optional<Field> phy() {
    return Optional.ofNullable(phy);
  }

  /** The list that this request carries, if the function has one. */
  public Optional<DescriptorList> requestList(byte[] frame) {
    return requestList.apply(frame);
  }

  /** The list that this response carries, if the function has one. */
  public Optional<DescriptorList> responseList(byte[] frame) {
    return responseList.apply(frame);
  }

  /** A request with only its header set, which allocates room for the longest response. */
  public byte[] newRequest() {
    byte[] frame = request.allocate();
    SmpHeader.FRAME_TYPE.set(frame, SmpHeader.REQUEST);
    SmpHeader.FUNCTION.set(frame, code);
    if (hasLengthFields) {
      boolean headerOnly = response.length() == SmpHeader.LENGTH;
      SmpHeader.ALLOCATED_RESPONSE_LENGTH.set(
          frame, headerOnly ? 0 : SmpFrame.dwords(SmpHeader.LONGEST_FRAME));
      SmpHeader.REQUEST_LENGTH.set(frame, SmpFrame.dwords(frame.length));
    }
    return frame;
  }

  /** An accepting response with its header set, and the change count if it has that field. */
  public byte[] newResponse(int expanderChangeCount) {
    byte[] frame = response.allocate();
    SmpHeader.FRAME_TYPE.set(frame, SmpHeader.RESPONSE);
    SmpHeader.FUNCTION.set(frame, code);
    SmpHeader.RESPONSE_LENGTH.set(frame, SmpFrame.dwords(frame.length));
    if (reportsChangeCount) {
      SmpFrame.EXPANDER_CHANGE_COUNT.set(frame, expanderChangeCount);
    }
    return frame;
  }

  @Override
  public String toString() {
    return name();
  }
}
