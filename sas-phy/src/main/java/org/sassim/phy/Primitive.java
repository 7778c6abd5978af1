package org.sassim.phy;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Optional;

/** The primitives of 7.2, with their encodings (tables 111 to 114) and sequence types. */
public enum Primitive {
  /** Encoded as K28.5 D10.2 D10.2 D27.3. */
  ALIGN_0(Family.ALIGN, "0", 0xBC4A4A7B),
  /** Encoded as K28.5 D07.0 D07.0 D07.0. */
  ALIGN_1(Family.ALIGN, "1", 0xBC070707),
  /** Encoded as K28.5 D01.3 D01.3 D01.3. */
  ALIGN_2(Family.ALIGN, "2", 0xBC616161),
  /** Encoded as K28.5 D27.3 D27.3 D27.3. */
  ALIGN_3(Family.ALIGN, "3", 0xBC7B7B7B),
  /** Encoded as K28.5 D02.0 D16.7 D31.4. */
  MUX_LOGICAL_LINK_0(Family.MUX, "LOGICAL LINK 0", 0xBC02F09F),
  /** Encoded as K28.5 D04.7 D31.4 D27.4. */
  MUX_LOGICAL_LINK_1(Family.MUX, "LOGICAL LINK 1", 0xBCE49F9B),
  /** Encoded as K28.5 D31.3 D31.3 D31.3. */
  NOTIFY_ENABLE_SPINUP(Family.NOTIFY, "ENABLE SPINUP", 0xBC7F7F7F),
  /** Encoded as K28.5 D31.3 D07.0 D01.3. */
  NOTIFY_POWER_LOSS_EXPECTED(Family.NOTIFY, "POWER LOSS EXPECTED", 0xBC7F0761),
  /** Encoded as K28.5 D31.3 D01.3 D07.0. */
  NOTIFY_RESERVED_1(Family.NOTIFY, "RESERVED 1", 0xBC7F6107),
  /** Encoded as K28.5 D31.3 D10.2 D10.2. */
  NOTIFY_RESERVED_2(Family.NOTIFY, "RESERVED 2", 0xBC7F4A4A),
  /** Encoded as K28.5 D27.4 D27.4 D27.4. */
  AIP_NORMAL(Family.AIP, "NORMAL", 0xBC9B9B9B),
  /** Encoded as K28.5 D27.4 D31.4 D16.7. */
  AIP_RESERVED_0(Family.AIP, "RESERVED 0", 0xBC9B9FF0),
  /** Encoded as K28.5 D27.4 D16.7 D30.0. */
  AIP_RESERVED_1(Family.AIP, "RESERVED 1", 0xBC9BF01E),
  /** Encoded as K28.5 D27.4 D29.7 D01.4. */
  AIP_RESERVED_2(Family.AIP, "RESERVED 2", 0xBC9BFD81),
  /** Encoded as K28.5 D27.4 D01.4 D07.3. */
  AIP_RESERVED_WAITING_ON_PARTIAL(Family.AIP, "RESERVED WAITING ON PARTIAL", 0xBC9B8167),
  /** Encoded as K28.5 D27.4 D07.3 D24.0. */
  AIP_WAITING_ON_CONNECTION(Family.AIP, "WAITING ON CONNECTION", 0xBC9B6718),
  /** Encoded as K28.5 D27.4 D30.0 D29.7. */
  AIP_WAITING_ON_DEVICE(Family.AIP, "WAITING ON DEVICE", 0xBC9B1EFD),
  /** Encoded as K28.5 D27.4 D24.0 D04.7. */
  AIP_WAITING_ON_PARTIAL(Family.AIP, "WAITING ON PARTIAL", 0xBC9B18E4),
  /** Encoded as K28.5 D02.0 D24.0 D07.3. */
  BREAK(Family.BREAK, "", 0xBC021867),
  /** Encoded as K28.5 D02.0 D29.7 D16.7. */
  BREAK_REPLY(Family.BREAK_REPLY, "", 0xBC02FDF0),
  /** Encoded as K28.5 D04.7 D02.0 D01.4. */
  BROADCAST_CHANGE(Family.BROADCAST, "CHANGE", 0xBCE40281),
  /** Encoded as K28.5 D04.7 D07.3 D29.7. */
  BROADCAST_SES(Family.BROADCAST, "SES", 0xBCE467FD),
  /** Encoded as K28.5 D04.7 D01.4 D24.0. */
  BROADCAST_EXPANDER(Family.BROADCAST, "EXPANDER", 0xBCE48118),
  /** Encoded as K28.5 D04.7 D04.7 D04.7. */
  BROADCAST_ASYNCHRONOUS_EVENT(Family.BROADCAST, "ASYNCHRONOUS EVENT", 0xBCE4E4E4),
  /** Encoded as K28.5 D04.7 D16.7 D02.0. */
  BROADCAST_RESERVED_3(Family.BROADCAST, "RESERVED 3", 0xBCE4F002),
  /** Encoded as K28.5 D04.7 D29.7 D30.0. */
  BROADCAST_RESERVED_4(Family.BROADCAST, "RESERVED 4", 0xBCE4FD1E),
  /** Encoded as K28.5 D04.7 D24.0 D31.4. */
  BROADCAST_RESERVED_CHANGE_0(Family.BROADCAST, "RESERVED CHANGE 0", 0xBCE4189F),
  /** Encoded as K28.5 D04.7 D27.4 D07.3. */
  BROADCAST_RESERVED_CHANGE_1(Family.BROADCAST, "RESERVED CHANGE 1", 0xBCE49B67),
  /** Encoded as K28.5 D02.0 D07.3 D04.7. */
  CLOSE_CLEAR_AFFILIATION(Family.CLOSE, "CLEAR AFFILIATION", 0xBC0267E4),
  /** Encoded as K28.5 D02.0 D30.0 D27.4. */
  CLOSE_NORMAL(Family.CLOSE, "NORMAL", 0xBC021E9B),
  /** Encoded as K28.5 D02.0 D31.4 D30.0. */
  CLOSE_RESERVED_0(Family.CLOSE, "RESERVED 0", 0xBC029F1E),
  /** Encoded as K28.5 D02.0 D04.7 D01.4. */
  CLOSE_RESERVED_1(Family.CLOSE, "RESERVED 1", 0xBC02E481),
  /** Encoded as K28.5 D24.0 D07.3 D31.4. */
  EOAF(Family.EOAF, "", 0xBC18679F),
  /** Encoded as K28.5 D02.0 D01.4 D29.7. */
  ERROR(Family.ERROR, "", 0xBC0281FD),
  /** Encoded as K28.5 D02.0 D02.0 D02.0. */
  HARD_RESET(Family.HARD_RESET, "", 0xBC020202),
  /** Encoded as K28.5 D16.7 D16.7 D16.7. */
  OPEN_ACCEPT(Family.OPEN_ACCEPT, "", 0xBCF0F0F0),
  /** Encoded as K28.5 D31.4 D31.4 D31.4. */
  OPEN_REJECT_BAD_DESTINATION(Family.OPEN_REJECT, "BAD DESTINATION", 0xBC9F9F9F),
  /** Encoded as K28.5 D31.4 D04.7 D29.7. */
  OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED(
      Family.OPEN_REJECT, "CONNECTION RATE NOT SUPPORTED", 0xBC9FE4FD),
  /** Encoded as K28.5 D29.7 D29.7 D29.7. */
  OPEN_REJECT_NO_DESTINATION(Family.OPEN_REJECT, "NO DESTINATION", 0xBCFDFDFD),
  /** Encoded as K28.5 D29.7 D16.7 D04.7. */
  OPEN_REJECT_PATHWAY_BLOCKED(Family.OPEN_REJECT, "PATHWAY BLOCKED", 0xBCFDF0E4),
  /** Encoded as K28.5 D31.4 D29.7 D07.3. */
  OPEN_REJECT_PROTOCOL_NOT_SUPPORTED(Family.OPEN_REJECT, "PROTOCOL NOT SUPPORTED", 0xBC9FFD67),
  /** Encoded as K28.5 D31.4 D30.0 D16.7. */
  OPEN_REJECT_RESERVED_ABANDON_1(Family.OPEN_REJECT, "RESERVED ABANDON 1", 0xBC9F1EF0),
  /** Encoded as K28.5 D31.4 D07.3 D02.0. */
  OPEN_REJECT_RESERVED_ABANDON_2(Family.OPEN_REJECT, "RESERVED ABANDON 2", 0xBC9F6702),
  /** Encoded as K28.5 D31.4 D01.4 D30.0. */
  OPEN_REJECT_RESERVED_ABANDON_3(Family.OPEN_REJECT, "RESERVED ABANDON 3", 0xBC9F811E),
  /** Encoded as K28.5 D29.7 D02.0 D30.0. */
  OPEN_REJECT_RESERVED_CONTINUE_0(Family.OPEN_REJECT, "RESERVED CONTINUE 0", 0xBCFD021E),
  /** Encoded as K28.5 D29.7 D24.0 D01.4. */
  OPEN_REJECT_RESERVED_CONTINUE_1(Family.OPEN_REJECT, "RESERVED CONTINUE 1", 0xBCFD1881),
  /** Encoded as K28.5 D29.7 D30.0 D31.4. */
  OPEN_REJECT_RESERVED_INITIALIZE_0(Family.OPEN_REJECT, "RESERVED INITIALIZE 0", 0xBCFD1E9F),
  /** Encoded as K28.5 D29.7 D07.3 D16.7. */
  OPEN_REJECT_RESERVED_INITIALIZE_1(Family.OPEN_REJECT, "RESERVED INITIALIZE 1", 0xBCFD67F0),
  /** Encoded as K28.5 D29.7 D31.4 D07.3. */
  OPEN_REJECT_RESERVED_STOP_0(Family.OPEN_REJECT, "RESERVED STOP 0", 0xBCFD9F67),
  /** Encoded as K28.5 D29.7 D04.7 D27.4. */
  OPEN_REJECT_RESERVED_STOP_1(Family.OPEN_REJECT, "RESERVED STOP 1", 0xBCFDE49B),
  /** Encoded as K28.5 D29.7 D27.4 D24.0. */
  OPEN_REJECT_RETRY(Family.OPEN_REJECT, "RETRY", 0xBCFD9B18),
  /** Encoded as K28.5 D31.4 D27.4 D01.4. */
  OPEN_REJECT_STP_RESOURCES_BUSY(Family.OPEN_REJECT, "STP RESOURCES BUSY", 0xBC9F9B81),
  /** Encoded as K28.5 D31.4 D16.7 D24.0. */
  OPEN_REJECT_WRONG_DESTINATION(Family.OPEN_REJECT, "WRONG DESTINATION", 0xBC9FF018),
  /** Encoded as K28.5 D31.4 D02.0 D27.4. */
  OPEN_REJECT_ZONE_VIOLATION(Family.OPEN_REJECT, "ZONE VIOLATION", 0xBC9F029B),
  /** Encoded as K28.5 D24.0 D30.0 D01.4. */
  SOAF(Family.SOAF, "", 0xBC181E81),
  /** Encoded as K28.5 D30.3 D30.3 D30.3. */
  TRAIN(Family.TRAIN, "", 0xBC7E7E7E),
  /** Encoded as K28.5 D30.3 D30.3 D10.2. */
  TRAIN_DONE(Family.TRAIN_DONE, "", 0xBC7E7E4A),
  /** Encoded as K28.5 D01.4 D01.4 D01.4. */
  ACK(Family.ACK, "", 0xBC818181),
  /** Encoded as K28.5 D01.4 D07.3 D30.0. */
  CREDIT_BLOCKED(Family.CREDIT_BLOCKED, "", 0xBC81671E),
  /** Encoded as K28.5 D30.0 D01.4 D04.7. */
  DONE_ACK_NAK_TIMEOUT(Family.DONE, "ACK/NAK TIMEOUT", 0xBC1E81E4),
  /** Encoded as K28.5 D30.0 D07.3 D27.4. */
  DONE_CREDIT_TIMEOUT(Family.DONE, "CREDIT TIMEOUT", 0xBC1E679B),
  /** Encoded as K28.5 D30.0 D30.0 D30.0. */
  DONE_NORMAL(Family.DONE, "NORMAL", 0xBC1E1E1E),
  /** Encoded as K28.5 D30.0 D16.7 D01.4. */
  DONE_RESERVED_0(Family.DONE, "RESERVED 0", 0xBC1EF081),
  /** Encoded as K28.5 D30.0 D29.7 D31.4. */
  DONE_RESERVED_1(Family.DONE, "RESERVED 1", 0xBC1EFD9F),
  /** Encoded as K28.5 D30.0 D27.4 D29.7. */
  DONE_RESERVED_TIMEOUT_0(Family.DONE, "RESERVED TIMEOUT 0", 0xBC1E9BFD),
  /** Encoded as K28.5 D30.0 D31.4 D24.0. */
  DONE_RESERVED_TIMEOUT_1(Family.DONE, "RESERVED TIMEOUT 1", 0xBC1E9F18),
  /** Encoded as K28.5 D24.0 D16.7 D27.4. */
  EOF(Family.EOF, "", 0xBC18F09B),
  /** Encoded as K28.5 D01.4 D27.4 D04.7. */
  NAK_CRC_ERROR(Family.NAK, "CRC ERROR", 0xBC819BE4),
  /** Encoded as K28.5 D01.4 D31.4 D29.7. */
  NAK_RESERVED_0(Family.NAK, "RESERVED 0", 0xBC819FFD),
  /** Encoded as K28.5 D01.4 D04.7 D24.0. */
  NAK_RESERVED_1(Family.NAK, "RESERVED 1", 0xBC81E418),
  /** Encoded as K28.5 D01.4 D16.7 D07.3. */
  NAK_RESERVED_2(Family.NAK, "RESERVED 2", 0xBC81F067),
  /** Encoded as K28.5 D01.4 D24.0 D16.7. */
  RRDY_NORMAL(Family.RRDY, "NORMAL", 0xBC8118F0),
  /** Encoded as K28.5 D01.4 D02.0 D31.4. */
  RRDY_RESERVED_0(Family.RRDY, "RESERVED 0", 0xBC81029F),
  /** Encoded as K28.5 D01.4 D30.0 D02.0. */
  RRDY_RESERVED_1(Family.RRDY, "RESERVED 1", 0xBC811E02),
  /** Encoded as K28.5 D24.0 D04.7 D07.3. */
  SOF(Family.SOF, "", 0xBC18E467),
  /** Encoded as K28.3 D10.5 D25.4 D25.4. */
  SATA_CONT(Family.SATA_CONT, "", 0x7CAA9999),
  /** Encoded as K28.3 D21.5 D22.1 D22.1. */
  SATA_DMAT(Family.SATA_DMAT, "", 0x7CB53636),
  /** Encoded as K28.3 D21.5 D21.6 D21.6. */
  SATA_EOF(Family.SATA_EOF, "", 0x7CB5D5D5),
  /** Encoded as K28.3 D10.5 D21.6 D21.6. */
  SATA_HOLD(Family.SATA_HOLD, "", 0x7CAAD5D5),
  /** Encoded as K28.3 D10.5 D21.4 D21.4. */
  SATA_HOLDA(Family.SATA_HOLDA, "", 0x7CAA9595),
  /** Encoded as K28.3 D21.4 D21.4 D21.4. */
  SATA_PMACK(Family.SATA_PMACK, "", 0x7C959595),
  /** Encoded as K28.3 D21.4 D21.7 D21.7. */
  SATA_PMNAK(Family.SATA_PMNAK, "", 0x7C95F5F5),
  /** Encoded as K28.3 D21.5 D23.0 D23.0. */
  SATA_PMREQ_P(Family.SATA_PMREQ_P, "", 0x7CB51717),
  /** Encoded as K28.3 D21.4 D21.3 D21.3. */
  SATA_PMREQ_S(Family.SATA_PMREQ_S, "", 0x7C957575),
  /** Encoded as K28.3 D21.5 D22.2 D22.2. */
  SATA_R_ERR(Family.SATA_R_ERR, "", 0x7CB55656),
  /** Encoded as K28.3 D21.5 D21.2 D21.2. */
  SATA_R_IP(Family.SATA_R_IP, "", 0x7CB55555),
  /** Encoded as K28.3 D21.5 D21.1 D21.1. */
  SATA_R_OK(Family.SATA_R_OK, "", 0x7CB53535),
  /** Encoded as K28.3 D21.4 D10.2 D10.2. */
  SATA_R_RDY(Family.SATA_R_RDY, "", 0x7C954A4A),
  /** Encoded as K28.3 D21.5 D23.1 D23.1. */
  SATA_SOF(Family.SATA_SOF, "", 0x7CB53737),
  /** Encoded as K28.3 D21.4 D21.5 D21.5. */
  SATA_SYNC(Family.SATA_SYNC, "", 0x7C95B5B5),
  /** Encoded as K28.3 D21.5 D24.2 D24.2. */
  SATA_WTRM(Family.SATA_WTRM, "", 0x7CB55858),
  /** Encoded as K28.3 D21.5 D23.2 D23.2. */
  SATA_X_RDY(Family.SATA_X_RDY, "", 0x7CB55757);

  /** How often a primitive is transmitted, and received before it counts (table 115). */
  public enum Sequence {
    /** Sent once. */
    SINGLE(1, 1),
    /** Sent once or more. */
    REPEATED(1, 1),
    /** Sent twice, and then stood for by SATA_CONT. */
    CONTINUED(2, 1),
    /** Sent three times; one is enough. */
    EXTENDED(3, 1),
    /** Sent three times; all are needed. */
    TRIPLE(3, 3),
    /** Sent six times; three in a row are enough. */
    REDUNDANT(6, 3);

    private final int transmitted;
    private final int detectedAfter;

    Sequence(int transmitted, int detectedAfter) {
      this.transmitted = transmitted;
      this.detectedAfter = detectedAfter;
    }

    /** The copies that a transmitter sends; for a repeated sequence, the fewest. */
    public int transmitted() {
      return transmitted;
    }

    /** The copies that a receiver needs. */
    public int detectedAfter() {
      return detectedAfter;
    }
  }

  /** A primitive's name without its version, such as OPEN_REJECT. */
  public enum Family {
    /** Filler, for clock tolerance and rate matching. */
    ALIGN,
    /** Tells the logical links of a multiplexed link apart. */
    MUX,
    /** Allows a spin-up, or warns of a loss of power. */
    NOTIFY,
    /** An expander is working on a connection request. */
    AIP(Sequence.EXTENDED),
    /** Abandons a connection or a request for one. */
    BREAK(Sequence.REDUNDANT),
    /** Answers BREAK. */
    BREAK_REPLY(Sequence.REDUNDANT),
    /** Tells the domain of an event. */
    BROADCAST(Sequence.REDUNDANT),
    /** Ends a connection. */
    CLOSE(Sequence.TRIPLE),
    /** Ends an address frame. */
    EOAF,
    /** Stands for an invalid dword that an expander received. */
    ERROR,
    /** Resets the attached port. */
    HARD_RESET(Sequence.REDUNDANT),
    /** Grants a connection request. */
    OPEN_ACCEPT,
    /** Refuses a connection request. */
    OPEN_REJECT,
    /** Starts an address frame. */
    SOAF,
    /** Trains the attached receiver. */
    TRAIN(Sequence.REDUNDANT),
    /** The sender's receiver is trained. */
    TRAIN_DONE(Sequence.REDUNDANT),
    /** An SSP frame arrived intact. */
    ACK,
    /** No more credit will come in this connection. */
    CREDIT_BLOCKED,
    /** No more SSP frames will come in this connection. */
    DONE,
    /** Ends an SSP or SMP frame. */
    EOF,
    /** An SSP frame arrived damaged. */
    NAK,
    /** Credit for one SSP frame. */
    RRDY,
    /** Starts an SSP or SMP frame. */
    SOF,
    /** The last primitive goes on. */
    SATA_CONT,
    /** Asks to end a DMA transfer. */
    SATA_DMAT,
    /** Ends a FIS. */
    SATA_EOF,
    /** Pauses a FIS. */
    SATA_HOLD(Sequence.CONTINUED),
    /** Answers SATA_HOLD. */
    SATA_HOLDA(Sequence.CONTINUED),
    /** Grants a power-saving state. */
    SATA_PMACK(Sequence.REPEATED),
    /** Refuses a power-saving state. */
    SATA_PMNAK(Sequence.REPEATED),
    /** Asks for the partial state. */
    SATA_PMREQ_P(Sequence.CONTINUED),
    /** Asks for the slumber state. */
    SATA_PMREQ_S(Sequence.CONTINUED),
    /** A FIS arrived damaged. */
    SATA_R_ERR(Sequence.CONTINUED),
    /** A FIS is being received. */
    SATA_R_IP(Sequence.CONTINUED),
    /** A FIS arrived intact. */
    SATA_R_OK(Sequence.CONTINUED),
    /** Ready to receive a FIS. */
    SATA_R_RDY(Sequence.CONTINUED),
    /** Starts a FIS. */
    SATA_SOF,
    /** The link is idle. */
    SATA_SYNC(Sequence.CONTINUED),
    /** Waits for the status of a FIS. */
    SATA_WTRM(Sequence.CONTINUED),
    /** Ready to transmit a FIS. */
    SATA_X_RDY(Sequence.CONTINUED);

    private final Sequence sequence;

    Family() {
      this(Sequence.SINGLE);
    }

    Family(Sequence sequence) {
      this.sequence = sequence;
    }
  }

  private static final ImmutableMap<Integer, Primitive> BY_CODE =
      Maps.uniqueIndex(Arrays.asList(values()), Primitive::code);

  private final Family family;
  private final String version;
  private final int code;

  Primitive(Family family, String version, int code) {
    this.family = family;
    this.version = version;
    this.code = code;
  }

  /** The primitive with these four characters, if the standard defines one. */
  public static Optional<Primitive> ofCode(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  /** The four characters, the first in the highest byte. Only the first is a control character. */
  public int code() {
    return code;
  }

  /** The name without its version. */
  public Family family() {
    return family;
  }

  /** The type of primitive sequence that this primitive is sent in. */
  public Sequence sequence() {
    return family.sequence;
  }

  /** Whether an elasticity buffer may insert or drop this primitive (7.2.5). */
  public boolean isDeletable() {
    return family == Family.ALIGN || family == Family.MUX || family == Family.NOTIFY;
  }

  /** The name as the standard writes it, such as {@code OPEN_REJECT (RETRY)}. */
  @Override
  public String toString() {
    return version.isEmpty() ? family.name() : family + " (" + version + ")";
  }
}
