package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.phy.model.ModelException;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ReadCapacityData;

/** The medium of either kind of disk, as tests and device servers reach it. */
class PreloadingTest {
  private static final long FOUR_TB = 4_000_000_000_000L;

  @TempDir Path folder;

  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);

  private Disk disk(boolean sata, long capacity) {
    return sata
        ? domain.addSataDisk("disk", options -> options.capacity(capacity).badBlocks(5))
        : domain.addSasDisk("disk", options -> options.capacity(capacity).badBlocks(5));
  }

  private void start(Disk disk) {
    domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
  }

  private static byte[] pattern(int blocks) {
    byte[] data = new byte[blocks * 512];
    new Random(blocks).nextBytes(data);
    return data;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTestAndAHostSeeEachOthersWrites(boolean sata) {
    Disk disk = disk(sata, FOUR_TB);
    disk.medium().write(disk.blocks() - 2, pattern(2));
    start(disk);
    assertThat(host.read(disk, disk.blocks() - 2, 2).await()).isEqualTo(pattern(2));
    assertThat(disk.medium().firstBadBlock(0, 100)).hasValue(5);
    host.write(disk, 4, pattern(3)).await();
    disk.powerOff();
    assertThat(disk.medium().read(4, 3)).isEqualTo(pattern(3));
    assertThat(disk.medium().firstBadBlock(0, 100)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLargeSparseImageIsReadAndNeverWritten(boolean sata) throws IOException {
    long far = 20_000_000;
    Path image = folder.resolve("sparse.img");
    try (FileChannel file =
        FileChannel.open(
            image,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(ByteBuffer.wrap(pattern(600)), far * 512);
    }
    Disk disk = disk(sata, FOUR_TB);
    disk.medium().write(0, pattern(1));
    disk.medium().load(image);
    start(disk);
    assertThat(host.read(disk, 0, 1).await()).containsOnly(0);
    assertThat(host.read(disk, far, 601).await()).isEqualTo(Arrays.copyOf(pattern(600), 601 * 512));
    assertThatThrownBy(() -> host.read(disk, 5, 1).await()).hasMessageContaining("MEDIUM ERROR");

    host.write(disk, far + 1, new byte[512]).await();
    byte[] changed = pattern(600);
    Arrays.fill(changed, 512, 1_024, (byte) 0);
    assertThat(host.read(disk, far, 600).await()).isEqualTo(changed);
    disk.medium().load(image);
    assertThat(disk.medium().read(far, 600)).isEqualTo(pattern(600));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anImageThatGoesMissingIsNamedAndTheDiskGoesOn(boolean sata) throws IOException {
    Path image = Files.write(folder.resolve("gone.img"), pattern(1));
    Disk disk = disk(sata, 1 << 20);
    disk.medium().load(image);
    start(disk);
    Files.delete(image);
    assertThatThrownBy(() -> host.read(disk, 0, 1).await())
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("disk", "cannot read the image", "gone.img");
    assertThat(host.read(disk, 100, 1).await()).containsOnly(0);
  }

  @Test
  void badArgumentsAreNamedAndChangeNothing() throws IOException {
    DiskMedium medium = disk(false, 8 * 512).medium();
    medium.write(6, pattern(2));
    Path large = Files.write(folder.resolve("large.img"), new byte[8 * 512 + 1]);
    assertThatThrownBy(() -> medium.load(large))
        .hasMessageContaining("4097 bytes, but disk holds only 4096");
    assertThatThrownBy(() -> medium.load(folder)).hasMessageContaining("no regular file");
    assertThatThrownBy(() -> medium.write(7, new byte[1_024]))
        .hasMessage("disk has no block 8; its blocks are 0 to 7");
    assertThatThrownBy(() -> medium.write(6, new byte[513]))
        .hasMessageContaining("not whole blocks");
    assertThatThrownBy(() -> medium.read(-1, 1)).hasMessageContaining("no block -1");
    assertThatThrownBy(() -> medium.read(0, -1)).hasMessageContaining("-1 blocks");
    assertThatThrownBy(() -> domain.addSataDisk("big").medium().read(0, 1 << 20))
        .hasMessageContaining("256 MiB");
    assertThat(medium.read(6, 2)).isEqualTo(pattern(2));
  }

  @Test
  void aScsiServerReachesTheMediumOfItsOwnUnit() {
    SasDisk disk =
        domain.addSasDisk(
            "disk",
            options ->
                options
                    .logicalUnits(2)
                    .deviceServer(
                        (unit, builtIn) -> {
                          DiskMedium medium = unit.medium();
                          return task -> {
                            CdbFields cdb = CdbFields.of(task.cdb());
                            if (cdb.isReadCapacity()) {
                              task.reply(
                                  ReadCapacityData.replyTo(
                                      task.cdb(), medium.blocks(), medium.blockSize()));
                            } else {
                              task.reply(medium.read(cdb.logicalBlockAddress(), cdb.blocks()));
                            }
                          };
                        }));
    disk.medium(Lun.of(1)).write(9, pattern(2));
    start(disk);
    assertThat(host.read(disk, Lun.of(1), 9, 2).await()).isEqualTo(pattern(2));
    assertThat(host.read(disk, 9, 2).await()).containsOnly(0);
  }

  @Test
  void anAtaServerReachesTheMedium() {
    SataDisk sata =
        domain.addSataDisk(
            "disk",
            options ->
                options.deviceServer(
                    (disk, builtIn) ->
                        command -> {
                          if (command.code() != 0x45) { // WRITE UNCORRECTABLE EXT.
                            return builtIn.execute(command);
                          }
                          disk.medium().damage(command.lba());
                          return disk.scheduler().completed(AtaResult.good());
                        }));
    start(sata);
    host.ata(sata, AtaCommand.of(0x45).withLba(3)).await();
    assertThat(host.ata(sata, AtaCommand.readDmaExt(0, 8)).await().lba()).isEqualTo(3);
  }

  @Test
  void anEnclosureHasNoMedium() {
    assertThatThrownBy(
            () ->
                domain.addExpander(
                    "jbod",
                    4,
                    options ->
                        options.enclosureServer(
                            (unit, builtIn) -> {
                              DiskMedium medium = unit.medium();
                              return task -> task.reply(medium.read(0, 1));
                            })))
        .hasMessageContaining("has no medium");
  }
}
