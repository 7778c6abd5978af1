package org.sassim.smp.layout;

/** The CONNECTOR TYPE codes in use, which DISCOVER takes from SES-2. */
public final class ConnectorTypes {
  /** SFF-8088. */
  public static final int MINI_SAS_4X_RECEPTACLE = 0x02;

  /** SFF-8482. */
  public static final int DRIVE_BACKPLANE_RECEPTACLE = 0x20;

  private ConnectorTypes() {}
}
