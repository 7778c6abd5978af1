package org.sassim.phy;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Optional;

/** The primitives of 7.2, with their encodings (tables 111 to 114) and sequence types. */
public enum Primitive {
  ALIGN_0(Family.ALIGN, "0", 0xBC4A4A7B),
  ALIGN_1(Family.ALIGN, "1", 0xBC070707),
  ALIGN_2(Family.ALIGN, "2", 0xBC616161),
  ALIGN_3(Family.ALIGN, "3", 0xBC7B7B7B),
  MUX_LOGICAL_LINK_0(Family.MUX, "LOGICAL LINK 0", 0xBC02F09F),
  MUX_LOGICAL_LINK_1(Family.MUX, "LOGICAL LINK 1", 0xBCE49F9B),
  NOTIFY_ENABLE_SPINUP(Family.NOTIFY, "ENABLE SPINUP", 0xBC7F7F7F),
  NOTIFY_POWER_LOSS_EXPECTED(Family.NOTIFY, "POWER LOSS EXPECTED", 0xBC7F0761),
  NOTIFY_RESERVED_1(Family.NOTIFY, "RESERVED 1", 0xBC7F6107),
  NOTIFY_RESERVED_2(Family.NOTIFY, "RESERVED 2", 0xBC7F4A4A),
  AIP_NORMAL(Family.AIP, "NORMAL", 0xBC9B9B9B),
  AIP_RESERVED_0(Family.AIP, "RESERVED 0", 0xBC9B9FF0),
  AIP_RESERVED_1(Family.AIP, "RESERVED 1", 0xBC9BF01E),
  AIP_RESERVED_2(Family.AIP, "RESERVED 2", 0xBC9BFD81),
  AIP_RESERVED_WAITING_ON_PARTIAL(Family.AIP, "RESERVED WAITING ON PARTIAL", 0xBC9B8167),
  AIP_WAITING_ON_CONNECTION(Family.AIP, "WAITING ON CONNECTION", 0xBC9B6718),
  AIP_WAITING_ON_DEVICE(Family.AIP, "WAITING ON DEVICE", 0xBC9B1EFD),
  AIP_WAITING_ON_PARTIAL(Family.AIP, "WAITING ON PARTIAL", 0xBC9B18E4),
  BREAK(Family.BREAK, "", 0xBC021867),
  BREAK_REPLY(Family.BREAK_REPLY, "", 0xBC02FDF0),
  BROADCAST_CHANGE(Family.BROADCAST, "CHANGE", 0xBCE40281),
  BROADCAST_SES(Family.BROADCAST, "SES", 0xBCE467FD),
  BROADCAST_EXPANDER(Family.BROADCAST, "EXPANDER", 0xBCE48118),
  BROADCAST_ASYNCHRONOUS_EVENT(Family.BROADCAST, "ASYNCHRONOUS EVENT", 0xBCE4E4E4),
  BROADCAST_RESERVED_3(Family.BROADCAST, "RESERVED 3", 0xBCE4F002),
  BROADCAST_RESERVED_4(Family.BROADCAST, "RESERVED 4", 0xBCE4FD1E),
  BROADCAST_RESERVED_CHANGE_0(Family.BROADCAST, "RESERVED CHANGE 0", 0xBCE4189F),
  BROADCAST_RESERVED_CHANGE_1(Family.BROADCAST, "RESERVED CHANGE 1", 0xBCE49B67),
  CLOSE_CLEAR_AFFILIATION(Family.CLOSE, "CLEAR AFFILIATION", 0xBC0267E4),
  CLOSE_NORMAL(Family.CLOSE, "NORMAL", 0xBC021E9B),
  CLOSE_RESERVED_0(Family.CLOSE, "RESERVED 0", 0xBC029F1E),
  CLOSE_RESERVED_1(Family.CLOSE, "RESERVED 1", 0xBC02E481),
  EOAF(Family.EOAF, "", 0xBC18679F),
  ERROR(Family.ERROR, "", 0xBC0281FD),
  HARD_RESET(Family.HARD_RESET, "", 0xBC020202),
  OPEN_ACCEPT(Family.OPEN_ACCEPT, "", 0xBCF0F0F0),
  OPEN_REJECT_BAD_DESTINATION(Family.OPEN_REJECT, "BAD DESTINATION", 0xBC9F9F9F),
  OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED(
      Family.OPEN_REJECT, "CONNECTION RATE NOT SUPPORTED", 0xBC9FE4FD),
  OPEN_REJECT_NO_DESTINATION(Family.OPEN_REJECT, "NO DESTINATION", 0xBCFDFDFD),
  OPEN_REJECT_PATHWAY_BLOCKED(Family.OPEN_REJECT, "PATHWAY BLOCKED", 0xBCFDF0E4),
  OPEN_REJECT_PROTOCOL_NOT_SUPPORTED(Family.OPEN_REJECT, "PROTOCOL NOT SUPPORTED", 0xBC9FFD67),
  OPEN_REJECT_RESERVED_ABANDON_1(Family.OPEN_REJECT, "RESERVED ABANDON 1", 0xBC9F1EF0),
  OPEN_REJECT_RESERVED_ABANDON_2(Family.OPEN_REJECT, "RESERVED ABANDON 2", 0xBC9F6702),
  OPEN_REJECT_RESERVED_ABANDON_3(Family.OPEN_REJECT, "RESERVED ABANDON 3", 0xBC9F811E),
  OPEN_REJECT_RESERVED_CONTINUE_0(Family.OPEN_REJECT, "RESERVED CONTINUE 0", 0xBCFD021E),
  OPEN_REJECT_RESERVED_CONTINUE_1(Family.OPEN_REJECT, "RESERVED CONTINUE 1", 0xBCFD1881),
  OPEN_REJECT_RESERVED_INITIALIZE_0(Family.OPEN_REJECT, "RESERVED INITIALIZE 0", 0xBCFD1E9F),
  OPEN_REJECT_RESERVED_INITIALIZE_1(Family.OPEN_REJECT, "RESERVED INITIALIZE 1", 0xBCFD67F0),
  OPEN_REJECT_RESERVED_STOP_0(Family.OPEN_REJECT, "RESERVED STOP 0", 0xBCFD9F67),
  OPEN_REJECT_RESERVED_STOP_1(Family.OPEN_REJECT, "RESERVED STOP 1", 0xBCFDE49B),
  OPEN_REJECT_RETRY(Family.OPEN_REJECT, "RETRY", 0xBCFD9B18),
  OPEN_REJECT_STP_RESOURCES_BUSY(Family.OPEN_REJECT, "STP RESOURCES BUSY", 0xBC9F9B81),
  OPEN_REJECT_WRONG_DESTINATION(Family.OPEN_REJECT, "WRONG DESTINATION", 0xBC9FF018),
  OPEN_REJECT_ZONE_VIOLATION(Family.OPEN_REJECT, "ZONE VIOLATION", 0xBC9F029B),
  SOAF(Family.SOAF, "", 0xBC181E81),
  TRAIN(Family.TRAIN, "", 0xBC7E7E7E),
  TRAIN_DONE(Family.TRAIN_DONE, "", 0xBC7E7E4A),
  ACK(Family.ACK, "", 0xBC818181),
  CREDIT_BLOCKED(Family.CREDIT_BLOCKED, "", 0xBC81671E),
  DONE_ACK_NAK_TIMEOUT(Family.DONE, "ACK/NAK TIMEOUT", 0xBC1E81E4),
  DONE_CREDIT_TIMEOUT(Family.DONE, "CREDIT TIMEOUT", 0xBC1E679B),
  DONE_NORMAL(Family.DONE, "NORMAL", 0xBC1E1E1E),
  DONE_RESERVED_0(Family.DONE, "RESERVED 0", 0xBC1EF081),
  DONE_RESERVED_1(Family.DONE, "RESERVED 1", 0xBC1EFD9F),
  DONE_RESERVED_TIMEOUT_0(Family.DONE, "RESERVED TIMEOUT 0", 0xBC1E9BFD),
  DONE_RESERVED_TIMEOUT_1(Family.DONE, "RESERVED TIMEOUT 1", 0xBC1E9F18),
  EOF(Family.EOF, "", 0xBC18F09B),
  NAK_CRC_ERROR(Family.NAK, "CRC ERROR", 0xBC819BE4),
  NAK_RESERVED_0(Family.NAK, "RESERVED 0", 0xBC819FFD),
  NAK_RESERVED_1(Family.NAK, "RESERVED 1", 0xBC81E418),
  NAK_RESERVED_2(Family.NAK, "RESERVED 2", 0xBC81F067),
  RRDY_NORMAL(Family.RRDY, "NORMAL", 0xBC8118F0),
  RRDY_RESERVED_0(Family.RRDY, "RESERVED 0", 0xBC81029F),
  RRDY_RESERVED_1(Family.RRDY, "RESERVED 1", 0xBC811E02),
  SOF(Family.SOF, "", 0xBC18E467),
  SATA_CONT(Family.SATA_CONT, "", 0x7CAA9999),
  SATA_DMAT(Family.SATA_DMAT, "", 0x7CB53636),
  SATA_EOF(Family.SATA_EOF, "", 0x7CB5D5D5),
  SATA_HOLD(Family.SATA_HOLD, "", 0x7CAAD5D5),
  SATA_HOLDA(Family.SATA_HOLDA, "", 0x7CAA9595),
  SATA_PMACK(Family.SATA_PMACK, "", 0x7C959595),
  SATA_PMNAK(Family.SATA_PMNAK, "", 0x7C95F5F5),
  SATA_PMREQ_P(Family.SATA_PMREQ_P, "", 0x7CB51717),
  SATA_PMREQ_S(Family.SATA_PMREQ_S, "", 0x7C957575),
  SATA_R_ERR(Family.SATA_R_ERR, "", 0x7CB55656),
  SATA_R_IP(Family.SATA_R_IP, "", 0x7CB55555),
  SATA_R_OK(Family.SATA_R_OK, "", 0x7CB53535),
  SATA_R_RDY(Family.SATA_R_RDY, "", 0x7C954A4A),
  SATA_SOF(Family.SATA_SOF, "", 0x7CB53737),
  SATA_SYNC(Family.SATA_SYNC, "", 0x7C95B5B5),
  SATA_WTRM(Family.SATA_WTRM, "", 0x7CB55858),
  SATA_X_RDY(Family.SATA_X_RDY, "", 0x7CB55757);

  /** How often a primitive is transmitted, and received before it counts (table 115). */
  public enum Sequence {
    SINGLE(1, 1),
    REPEATED(1, 1),
    CONTINUED(2, 1),
    EXTENDED(3, 1),
    TRIPLE(3, 3),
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
    ALIGN,
    MUX,
    NOTIFY,
    AIP(Sequence.EXTENDED),
    BREAK(Sequence.REDUNDANT),
    BREAK_REPLY(Sequence.REDUNDANT),
    BROADCAST(Sequence.REDUNDANT),
    CLOSE(Sequence.TRIPLE),
    EOAF,
    ERROR,
    HARD_RESET(Sequence.REDUNDANT),
    OPEN_ACCEPT,
    OPEN_REJECT,
    SOAF,
    TRAIN(Sequence.REDUNDANT),
    TRAIN_DONE(Sequence.REDUNDANT),
    ACK,
    CREDIT_BLOCKED,
    DONE,
    EOF,
    NAK,
    RRDY,
    SOF,
    SATA_CONT,
    SATA_DMAT,
    SATA_EOF,
    SATA_HOLD(Sequence.CONTINUED),
    SATA_HOLDA(Sequence.CONTINUED),
    SATA_PMACK(Sequence.REPEATED),
    SATA_PMNAK(Sequence.REPEATED),
    SATA_PMREQ_P(Sequence.CONTINUED),
    SATA_PMREQ_S(Sequence.CONTINUED),
    SATA_R_ERR(Sequence.CONTINUED),
    SATA_R_IP(Sequence.CONTINUED),
    SATA_R_OK(Sequence.CONTINUED),
    SATA_R_RDY(Sequence.CONTINUED),
    SATA_SOF,
    SATA_SYNC(Sequence.CONTINUED),
    SATA_WTRM(Sequence.CONTINUED),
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
