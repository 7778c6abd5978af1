package org.sassim.domain.sat;

import com.google.common.collect.ImmutableList;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.CachingPage;
import org.sassim.transport.scsi.layout.ControlPage;
import org.sassim.transport.scsi.layout.ModeForm;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.scsi.server.ModeParameters;
import org.sassim.transport.scsi.server.Senses;

/**
 * One MODE SENSE or MODE SELECT. The Caching page stands for two settings of the disk, and the
 * Control page for the translation's own D_SENSE. No page can be saved.
 */
final class SatModes {
  /** A bit of the Caching page that SET FEATURES changes and IDENTIFY DEVICE shows. */
  private record Setting(Flag flag, boolean isInverted, int identifyBit, int enable, int disable) {
    boolean valueIn(IdentifyData disk, int word) {
      return ((disk.word(word) & identifyBit) != 0) != isInverted;
    }
  }

  private static final ImmutableList<Setting> SETTINGS =
      ImmutableList.of(
          new Setting(
              CachingPage.WRITE_CACHE_ENABLE,
              false,
              IdentifyWords.WRITE_CACHE,
              AtaCodes.ENABLE_WRITE_CACHE,
              AtaCodes.DISABLE_WRITE_CACHE),
          new Setting(
              CachingPage.DISABLE_READ_AHEAD,
              true,
              IdentifyWords.LOOK_AHEAD,
              AtaCodes.ENABLE_LOOK_AHEAD,
              AtaCodes.DISABLE_LOOK_AHEAD));

  private final Translation command;
  private final byte[] cdb;
  private final IdentifyData disk;
  private final ModeParameters parameters;

  /** What MODE SELECT has yet to tell the disk. */
  private final Deque<AtaCommand> changes = new ArrayDeque<>();

  private SatModes(Translation command, IdentifyData disk) {
    this.command = command;
    this.cdb = command.cdb();
    this.disk = disk;
    this.parameters =
        new ModeParameters(
            cdb,
            List.of(new Caching(), new Control()),
            Optional.of(new ModeParameters.Geometry(disk.blocks(), disk.blockSize())));
  }

  static void sense(Translation command) {
    if (ModePage.Values.values()[ModeForm.VALUES.get(command.cdb())] == ModePage.Values.SAVED) {
      command
          .exchange()
          .refuse(Senses.illegalRequest(AdditionalSense.SAVING_PARAMETERS_NOT_SUPPORTED));
    } else {
      command.withPresentSettings(
          disk ->
              command
                  .exchange()
                  .answer(
                      new SatModes(command, disk).parameters.sense(/* writeProtected= */ false)));
    }
  }

  static void select(Translation command) {
    byte[] cdb = command.cdb();
    Field listLength = ModeForm.of(cdb).listLength();
    ByteBuffer given = command.exchange().request().dataOut();
    byte[] list = new byte[listLength.get(cdb)];
    if (ModeForm.SAVE.get(cdb)) {
      command.refuse(ModeForm.SAVE);
    } else if (list.length == 0) {
      command.exchange().succeed();
    } else if (!ModeForm.PAGE_FORMAT.get(cdb)) {
      command.refuse(ModeForm.PAGE_FORMAT);
    } else if (list.length > given.limit()) {
      command.refuse(listLength);
    } else {
      given.get(list);
      command.withPresentSettings(disk -> new SatModes(command, disk).select(list));
    }
  }

  /** Changes nothing unless the whole list is good. */
  private void select(byte[] list) {
    Map<ModePage, byte[]> pages = new LinkedHashMap<>();
    Sense refusal = parameters.parse(list, pages);
    if (refusal.isEmpty()) {
      pages.forEach(ModePage::write);
      sendChanges(list.length);
    } else {
      command.exchange().refuse(refusal);
    }
  }

  private void sendChanges(int listLength) {
    if (changes.isEmpty()) {
      command.exchange().end(Sense.NONE, new byte[0], listLength);
    } else {
      command.issue(changes.remove(), done -> sendChanges(listLength));
    }
  }

  /**
   * IDENTIFY DEVICE gives no defaults, so a cache that the disk supports counts as on by default.
   */
  private final class Caching implements ModePage {
    @Override
    public PageFormat format() {
      return CachingPage.FORMAT;
    }

    @Override
    public byte[] read(Values values) {
      byte[] page = format().allocate(CachingPage.LAYOUT.length(), /* saveable= */ false);
      for (Setting setting : SETTINGS) {
        setting.flag.set(
            page,
            switch (values) {
              case CURRENT -> setting.valueIn(disk, IdentifyWords.ENABLED);
              case CHANGEABLE -> (disk.word(IdentifyWords.SUPPORTED) & setting.identifyBit) != 0;
              case DEFAULT, SAVED -> setting.valueIn(disk, IdentifyWords.SUPPORTED);
            });
      }
      return page;
    }

    @Override
    public boolean write(byte[] page) {
      for (Setting setting : SETTINGS) {
        boolean wanted = setting.flag.get(page);
        if (wanted != setting.valueIn(disk, IdentifyWords.ENABLED)) {
          changes.add(
              AtaCommand.setFeatures(
                  wanted != setting.isInverted ? setting.enable : setting.disable));
        }
      }
      return !changes.isEmpty();
    }
  }

  private final class Control implements ModePage {
    private final SatTasks unit = command.translator().tasks;

    @Override
    public PageFormat format() {
      return ControlPage.FORMAT;
    }

    @Override
    public byte[] read(Values values) {
      byte[] page = format().allocate(ControlPage.LAYOUT.length(), /* saveable= */ false);
      ControlPage.DESCRIPTOR_SENSE.set(
          page, values == Values.CHANGEABLE || (values == Values.CURRENT && unit.descriptorSense));
      if (values != Values.CHANGEABLE) {
        ControlPage.NO_IMPLICIT_LOG_SAVING.set(page, true);
        ControlPage.QUEUE_ALGORITHM.set(
            page, disk.queueDepth() > 0 ? ControlPage.UNRESTRICTED_REORDERING : 0);
      }
      return page;
    }

    @Override
    public boolean write(byte[] page) {
      boolean before = unit.descriptorSense;
      unit.descriptorSense = ControlPage.DESCRIPTOR_SENSE.get(page);
      return before != unit.descriptorSense;
    }
  }
}
