package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** READ GPIO REGISTER and WRITE GPIO REGISTER, and the registers behind them (SFF-8485). */
public final class Gpio {
  private static final Layout ADDRESS = new Layout("GPIO request", 8);
  public static final Field REGISTER_TYPE =
      ADDRESS.oneByte("REGISTER TYPE", 2, Formats.names("CFG", "RX", "RX_GP", "TX", "TX_GP"));
  public static final Field REGISTER_INDEX = ADDRESS.oneByte("REGISTER INDEX", 3);
  public static final Field REGISTER_COUNT = ADDRESS.oneByte("REGISTER COUNT", 4);

  private static final Layout REGISTER = new Layout("register", 4);
  public static final Field VALUE = REGISTER.bytes("VALUE", 0, 3, Formats.hex(8));

  public static final Layout CONFIGURATION_0 = new Layout("GPIO_CFG[0]", 4);
  public static final Flag GPIO_ENABLE = CONFIGURATION_0.bit("GPIO ENABLE", 2, 7);
  public static final Field CFG_REGISTER_COUNT =
      CONFIGURATION_0.bits("CFG REGISTER COUNT", 2, 6, 4);
  public static final Field GP_REGISTER_COUNT = CONFIGURATION_0.bits("GP REGISTER COUNT", 2, 3, 0);
  public static final Field SUPPORTED_DRIVE_COUNT =
      CONFIGURATION_0.oneByte("SUPPORTED DRIVE COUNT", 3);

  /** A GPIO_TX register has four of these, with the lowest drive in its last byte. */
  private static final Layout DRIVE = new Layout("indicators of a drive", 1);

  public static final Field LOCATE = DRIVE.bits("LOCATE", 0, 4, 3);
  public static final Field ERROR = DRIVE.bits("ERROR", 0, 2, 0);

  private static final Layout READ = new Layout("READ GPIO REGISTER", 8).including(ADDRESS);
  public static final FunctionFormat READ_FORMAT =
      new FunctionFormat(0x02, READ).withoutLengthFields();

  private static final Layout WRITE = new Layout("WRITE GPIO REGISTER", 8).including(ADDRESS);
  public static final DescriptorList WRITE_DATA =
      new DescriptorList(WRITE, REGISTER_COUNT, null, REGISTER);
  public static final FunctionFormat WRITE_FORMAT =
      new FunctionFormat(0x82, WRITE).withoutLengthFields().withRequestList(WRITE_DATA);

  private Gpio() {}
}
