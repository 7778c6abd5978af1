package org.sassim.transport.scsi.server;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Optional;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;

/**
 * The commands that one kind of logical unit serves. It is immutable; {@link #with} returns a copy.
 *
 * @param <H> what executes a command
 */
public final class CommandTable<H> {
  private final ImmutableMap<Opcode, H> rows;

  /** A table that refuses everything. */
  public CommandTable() {
    this(ImmutableMap.of());
  }

  private CommandTable(ImmutableMap<Opcode, H> rows) {
    this.rows = rows;
  }

  /** With one more row, for commands that have none yet. */
  public CommandTable<H> with(H handler, Opcode... commands) {
    ImmutableMap.Builder<Opcode, H> more = ImmutableMap.<Opcode, H>builder().putAll(rows);
    Arrays.stream(commands).forEach(command -> more.put(command, handler));
    return new CommandTable<>(Maps.immutableEnumMap(more.buildOrThrow()));
  }

  /** By ascending operation code and service action. */
  public ImmutableSet<Opcode> commands() {
    return rows.keySet();
  }

  /** What executes a CDB. Without one, the command ends with {@link #refusalOf}. */
  public Optional<H> handlerOf(byte[] cdb) {
    return Opcode.of(cdb).flatMap(command -> Optional.ofNullable(rows.get(command)));
  }

  /** An unknown service action of a known operation code is an invalid field (SPC-4). */
  public Sense refusalOf(byte[] cdb) {
    int code = Cdb.OPERATION_CODE.get(cdb);
    return commands().stream().anyMatch(command -> command.code() == code)
        ? Senses.inCdb(Cdb.SERVICE_ACTION)
        : Senses.illegalRequest(AdditionalSense.INVALID_COMMAND_OPERATION_CODE);
  }
}
