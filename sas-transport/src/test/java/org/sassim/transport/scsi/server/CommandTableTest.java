package org.sassim.transport.scsi.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import org.junit.jupiter.api.Test;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;

class CommandTableTest {
  private final CommandTable<String> table =
      new CommandTable<String>()
          .with("capacity", Opcode.READ_CAPACITY_16, Opcode.READ_CAPACITY_10)
          .with("inquiry", Opcode.INQUIRY);

  private static byte[] cdb(int code, int second) {
    return Cdb.padded(new byte[] {(byte) code, (byte) second});
  }

  @Test
  void aServiceActionPicksTheRow() {
    assertThat(table.handlerOf(cdb(0x9E, 0x10))).contains("capacity");
    assertThat(table.handlerOf(cdb(0x12, 0x10))).contains("inquiry");
    assertThat(table.handlerOf(cdb(0x9E, 0x12))).isEmpty();
    assertThat(table.refusalOf(cdb(0x9E, 0x12))).isEqualTo(Sense.invalidFieldInCdb(1, 4));
  }

  @Test
  void aCommandWithoutARowHasAnInvalidOperationCode() {
    for (int code : new int[] {0x28, 0xC0}) {
      assertThat(table.handlerOf(cdb(code, 0))).isEmpty();
      assertThat(table.refusalOf(cdb(code, 0)).additionalCode()).isEqualTo(0x2000);
    }
  }

  @Test
  void aCommandCannotHaveTwoRows() {
    assertThatThrownBy(() -> table.with("again", Opcode.INQUIRY)).hasMessageContaining("INQUIRY");
  }

  @Test
  void itListsItsCommandsByCode() {
    assertThat(table.commands()).extracting(Opcode::code).containsExactly(0x12, 0x25, 0x9E);
  }

  @Test
  void opcodesAreInOrderAndEachLayoutFitsItsGroup() {
    assertThat(Opcode.values())
        .isSortedAccordingTo(
            Comparator.comparingInt(Opcode::code)
                .thenComparingInt(command -> command.serviceAction().orElse(-1)))
        .allSatisfy(
            command -> {
              assertThat(command.newCdb()).hasSize(Cdb.lengthOf(command.code()));
              byte[] cdb = command.newCdb();
              if (command.serviceAction().isEmpty()) {
                cdb[1] = 0x1F; // No row has this service action.
              }
              assertThat(Opcode.of(cdb)).contains(command);
            });
  }
}
