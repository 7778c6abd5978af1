package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;
import org.sassim.smp.layout.ConfigureGeneral;
import org.sassim.smp.layout.ConfigurePhyEvent;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.PhyControl;
import org.sassim.smp.layout.PhyTestFunction;
import org.sassim.smp.layout.ReportBroadcast;
import org.sassim.smp.layout.ReportBroadcastCounts;
import org.sassim.smp.layout.ReportExpanderRouteTableList;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.ReportPhyErrorLog;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.smp.layout.ReportPhyEventList;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.layout.ReportSelfConfigurationStatus;
import org.sassim.smp.layout.RouteInformation;
import org.sassim.transport.layout.SmpHeader;

/**
 * Makes SMP requests, each named after its function (10.4.3).
 *
 * <pre>{@code
 * host.smp(jbod, Smp.discover(3)).await().attachedSasAddress();
 * host.smp(jbod, Smp.phyControl(3, PhyOperation.LINK_RESET).maximumRate(LinkRate.G2)).await();
 * }</pre>
 *
 * A value that does not fit its field is an {@link IllegalArgumentException}. Whether a phy or an
 * index exists is for the device to say.
 */
public final class Smp {
  private Smp() {}

  /** Asks for the number of phys, the change count and what the expander can do (10.4.3.4). */
  public static SmpRequest<ReportGeneralResponse> reportGeneral() {
    return request(ReportGeneral.FORMAT, ReportGeneralResponse::new, frame -> {});
  }

  /** Asks for vendor, product and revision (10.4.3.5). */
  public static SmpRequest<ReportManufacturerInformationResponse> reportManufacturerInformation() {
    return request(
        ReportManufacturerInformation.FORMAT,
        ReportManufacturerInformationResponse::new,
        frame -> {});
  }

  /** Asks for the state of a phy, and what is attached to it (10.4.3.10). */
  public static DiscoverRequest discover(int phy) {
    return new DiscoverRequest(forPhy(Discover.FORMAT, phy));
  }

  /** Asks for as many phys as fit, from this one up, in the short format. */
  public static DiscoverListRequest discoverList(int startingPhy) {
    byte[] frame = forPhy(DiscoverList.FORMAT, startingPhy);
    DiscoverList.MAXIMUM_DESCRIPTORS.set(
        frame, DiscoverList.SHORT_LIST.capacity(SmpHeader.LONGEST_FRAME));
    DiscoverList.DESCRIPTOR_TYPE.set(frame, DiscoverList.SHORT_FORMAT);
    return new DiscoverListRequest(frame);
  }

  /** Resets, disables or configures a phy (10.4.3.28). */
  public static PhyControlRequest phyControl(int phy, PhyOperation operation) {
    byte[] frame = forPhy(PhyControl.FORMAT, phy);
    PhyControl.PHY_OPERATION.set(frame, operation.code());
    return new PhyControlRequest(frame);
  }

  /** PHY TEST FUNCTION that takes the phy's link down and repeats a pattern until it is stopped. */
  public static TransmitTestPatternRequest transmitTestPattern(
      int phy, TestPattern pattern, LinkRate rate) {
    byte[] frame = forPhy(PhyTestFunction.FORMAT, phy);
    PhyTestFunction.TEST_FUNCTION.set(frame, PhyTestFunction.TRANSMIT_PATTERN);
    PhyTestFunction.PATTERN.set(frame, pattern.kind().code());
    PhyTestFunction.RATE.set(frame, rate.code());
    PhyTestFunction.DWORDS_CONTROL.set(frame, pattern.dwordsControl());
    PhyTestFunction.DWORDS.set(frame, pattern.dwords());
    return new TransmitTestPatternRequest(frame);
  }

  /** PHY TEST FUNCTION that ends a test with a link reset sequence. */
  public static SmpRequest<SmpResponse> stopPhyTest(int phy) {
    return plain(PhyTestFunction.FORMAT, forPhy(PhyTestFunction.FORMAT, phy));
  }

  /** Asks for the four error counters of a phy (10.4.3.11). */
  public static SmpRequest<ReportPhyErrorLogResponse> reportPhyErrorLog(int phy) {
    return new SmpRequest<>(
        ReportPhyErrorLog.FORMAT,
        forPhy(ReportPhyErrorLog.FORMAT, phy),
        ReportPhyErrorLogResponse::new);
  }

  /** Asks what the monitors of a phy show (10.4.3.14). */
  public static SmpRequest<ReportPhyEventResponse> reportPhyEvent(int phy) {
    return new SmpRequest<>(
        ReportPhyEvent.FORMAT, forPhy(ReportPhyEvent.FORMAT, phy), ReportPhyEventResponse::new);
  }

  /** Asks for the events from this index up. The first has index 1, and 0 asks for none. */
  public static SmpRequest<ReportPhyEventListResponse> reportPhyEventList(int startingIndex) {
    return request(
        ReportPhyEventList.FORMAT,
        ReportPhyEventListResponse::new,
        frame -> ReportPhyEventList.STARTING_INDEX.set(frame, startingIndex));
  }

  /** Changes the monitors of a phy, as far as the request is refined (10.4.3.30). */
  public static ConfigurePhyEventRequest configurePhyEvent(int phy) {
    return new ConfigurePhyEventRequest(forPhy(ConfigurePhyEvent.FORMAT, phy));
  }

  /** Asks for one entry of a phy-based route table (10.4.3.13). */
  public static SmpRequest<ReportRouteInformationResponse> reportRouteInformation(
      int phy, int index) {
    return new SmpRequest<>(
        RouteInformation.REPORT_FORMAT,
        forRoute(RouteInformation.REPORT_FORMAT, phy, index),
        ReportRouteInformationResponse::new);
  }

  /** Enables an entry of a phy-based route table with this address. */
  public static SmpRequest<SmpResponse> configureRouteInformation(
      int phy, int index, SasAddress routedAddress) {
    byte[] frame = forRoute(RouteInformation.CONFIGURE_FORMAT, phy, index);
    RouteInformation.ROUTED_SAS_ADDRESS.set(frame, routedAddress.toLong());
    return plain(RouteInformation.CONFIGURE_FORMAT, frame);
  }

  /** CONFIGURE ROUTE INFORMATION that disables an entry and sets its address to zero. */
  public static SmpRequest<SmpResponse> disableRouteEntry(int phy, int index) {
    byte[] frame = forRoute(RouteInformation.CONFIGURE_FORMAT, phy, index);
    RouteInformation.EXPANDER_ROUTE_ENTRY_DISABLED.set(frame, true);
    return plain(RouteInformation.CONFIGURE_FORMAT, frame);
  }

  /** Asks for as many routes as fit, from this index up. The first has index 0. */
  public static ReportExpanderRouteTableListRequest reportExpanderRouteTableList(
      int startingIndex) {
    byte[] frame = ReportExpanderRouteTableList.FORMAT.newRequest();
    ReportExpanderRouteTableList.STARTING_INDEX.set(frame, startingIndex);
    return new ReportExpanderRouteTableListRequest(frame)
        .maximumDescriptors(ReportExpanderRouteTableList.LIST.capacity(SmpHeader.LONGEST_FRAME));
  }

  /** Asks for the descriptors from this index up. The first has index 1, and 0 asks for none. */
  public static SmpRequest<ReportSelfConfigurationStatusResponse> reportSelfConfigurationStatus(
      int startingIndex) {
    return request(
        ReportSelfConfigurationStatus.FORMAT,
        ReportSelfConfigurationStatusResponse::new,
        frame -> ReportSelfConfigurationStatus.STARTING_INDEX.set(frame, startingIndex));
  }

  /** Asks for the counts of one type of Broadcast (10.4.3.9). */
  public static SmpRequest<ReportBroadcastResponse> reportBroadcast(BroadcastType type) {
    return request(
        ReportBroadcast.FORMAT,
        ReportBroadcastResponse::new,
        frame -> ReportBroadcast.REQUESTED_TYPE.set(frame, type.code()));
  }

  /** A proposed function, which an expander has only if it was given that option. */
  public static SmpRequest<ReportBroadcastCountsResponse> reportBroadcastCounts(int phy) {
    return reportBroadcastCounts(phy, SmpFunction.REPORT_BROADCAST_COUNTS);
  }

  /** REPORT BROADCAST COUNTS for an expander that was given another code for it. */
  public static SmpRequest<ReportBroadcastCountsResponse> reportBroadcastCounts(
      int phy, SmpFunction function) {
    FunctionFormat format = ReportBroadcastCounts.withCode(function.code());
    return new SmpRequest<>(format, forPhy(format, phy), ReportBroadcastCountsResponse::new);
  }

  /** Changes the expander's time limits, as far as the request is refined (10.4.3.18). */
  public static ConfigureGeneralRequest configureGeneral() {
    return new ConfigureGeneralRequest(ConfigureGeneral.FORMAT.newRequest());
  }

  /** Asks for so many registers, from this index up (SFF-8485). */
  public static SmpRequest<ReadGpioRegisterResponse> readGpioRegister(
      GpioRegisterType type, int index, int count) {
    byte[] frame = forRegister(Gpio.READ_FORMAT, type, index);
    Gpio.REGISTER_COUNT.set(frame, count);
    return new SmpRequest<>(
        Gpio.READ_FORMAT, frame, response -> new ReadGpioRegisterResponse(response, count));
  }

  /** Writes registers from this index up, each with its most significant byte first. */
  public static SmpRequest<SmpResponse> writeGpioRegister(
      GpioRegisterType type, int index, int... registers) {
    List<byte[]> data = Arrays.stream(registers).mapToObj(Ints::toByteArray).toList();
    return plain(
        Gpio.WRITE_FORMAT,
        Gpio.WRITE_DATA.append(forRegister(Gpio.WRITE_FORMAT, type, index), data));
  }

  /**
   * Any request frame, without CRC, such as that of a vendor's function. It and its response print
   * with named fields if the function is known.
   */
  public static SmpRequest<SmpResponse> request(byte[] frame) {
    checkArgument(
        frame.length >= SmpHeader.LENGTH,
        "an SMP request has a header of 4 bytes, but this has %s",
        frame.length);
    return plain(SmpFunction.of(SmpHeader.FUNCTION.get(frame)).format(), frame.clone());
  }

  private static <R extends SmpResponse> SmpRequest<R> request(
      FunctionFormat format, Function<byte[], R> reader, Consumer<byte[]> fields) {
    byte[] frame = format.newRequest();
    fields.accept(frame);
    return new SmpRequest<>(format, frame, reader);
  }

  private static SmpRequest<SmpResponse> plain(FunctionFormat format, byte[] frame) {
    return new SmpRequest<>(format, frame, response -> new SmpResponse(format, response));
  }

  private static byte[] forPhy(FunctionFormat format, int phy) {
    byte[] frame = format.newRequest();
    format.phy().orElseThrow().set(frame, phy);
    return frame;
  }

  private static byte[] forRoute(FunctionFormat format, int phy, int index) {
    byte[] frame = forPhy(format, phy);
    RouteInformation.EXPANDER_ROUTE_INDEX.set(frame, index);
    return frame;
  }

  private static byte[] forRegister(FunctionFormat format, GpioRegisterType type, int index) {
    byte[] frame = format.newRequest();
    Gpio.REGISTER_TYPE.set(frame, type.code());
    Gpio.REGISTER_INDEX.set(frame, index);
    return frame;
  }

  /** REPORT PHY SATA, for the affiliation of the requester if it has one. */
  public static SmpRequest<ReportPhySataResponse> reportPhySata(int phy) {
    return reportPhySata(phy, 0);
  }

  /** REPORT PHY SATA, for the affiliation context with this relative identifier (7.17.4). */
  public static SmpRequest<ReportPhySataResponse> reportPhySata(int phy, int affiliationContext) {
    byte[] frame = forPhy(ReportPhySata.FORMAT, phy);
    ReportPhySata.REQUESTED_CONTEXT.set(frame, affiliationContext);
    return new SmpRequest<>(ReportPhySata.FORMAT, frame, ReportPhySataResponse::new);
  }
}
