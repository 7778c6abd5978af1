package org.sassim.domain.scsi.mode;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;
import org.sassim.transport.ssp.target.TargetSettings;

/** The mode pages that steer the target ports. All ports and logical units share them. */
public final class PortPages {
  private static final int VENDOR_POWER_LOSS_MILLISECONDS = 500;

  private static final Layout DISCONNECT = new Layout("Disconnect-Reconnect (table 214)", 16);
  private static final Field BUS_INACTIVITY = DISCONNECT.bytes("BUS INACTIVITY TIME LIMIT", 4, 5);
  private static final Field CONNECT_TIME = DISCONNECT.bytes("MAXIMUM CONNECT TIME LIMIT", 8, 9);
  private static final Field MAXIMUM_BURST = DISCONNECT.bytes("MAXIMUM BURST SIZE", 10, 11);
  private static final Field FIRST_BURST = DISCONNECT.bytes("FIRST BURST SIZE", 14, 15);
  private static final StoredPage.Template DISCONNECT_PAGE =
      new StoredPage.Template(
          new PageFormat(0x02, 0),
          DISCONNECT,
          BUS_INACTIVITY,
          CONNECT_TIME,
          MAXIMUM_BURST,
          FIRST_BURST);

  private static final Layout PORT = new Layout("Protocol-Specific Port (table 216)", 16);
  private static final Flag CONTINUE_AWT = PORT.bit("CONTINUE AWT", 2, 6);
  private static final Flag BROADCAST = PORT.bit("BROADCAST ASYNCHRONOUS EVENT", 2, 5);
  private static final Flag LED_MEANING = PORT.bit("READY LED MEANING", 2, 4);
  private static final Field PORT_PROTOCOL = PORT.bits("PROTOCOL IDENTIFIER", 2, 3, 0);
  private static final Field NEXUS_LOSS_TIME = PORT.bytes("I_T NEXUS LOSS TIME", 4, 5);
  private static final Field RESPONSE_TIMEOUT = PORT.bytes("INITIATOR RESPONSE TIMEOUT", 6, 7);
  private static final Field REJECT_TO_OPEN = PORT.bytes("REJECT TO OPEN LIMIT", 8, 9);
  private static final StoredPage.Template PORT_PAGE =
      new StoredPage.Template(
              new PageFormat(0x19, 0),
              PORT,
              CONTINUE_AWT,
              BROADCAST,
              LED_MEANING,
              NEXUS_LOSS_TIME,
              RESPONSE_TIMEOUT,
              REJECT_TO_OPEN)
          .with(PORT_PROTOCOL, PageFormat.SAS)
          .with(NEXUS_LOSS_TIME, TargetSettings.DEFAULT.nexusLossTime())
          .with(RESPONSE_TIMEOUT, TargetSettings.DEFAULT.initiatorResponseTimeout());

  private static final Layout SHARED = new Layout("Shared Port Control (table 220)", 16);
  private static final Field SHARED_PROTOCOL = SHARED.bits("PROTOCOL IDENTIFIER", 5, 3, 0);
  private static final Field POWER_LOSS_TIMEOUT = SHARED.bytes("POWER LOSS TIMEOUT", 6, 7);
  private static final StoredPage.Template SHARED_PAGE =
      new StoredPage.Template(new PageFormat(0x19, 2), SHARED, POWER_LOSS_TIMEOUT)
          .with(SHARED_PROTOCOL, PageFormat.SAS)
          .with(POWER_LOSS_TIMEOUT, VENDOR_POWER_LOSS_MILLISECONDS);

  private final StoredPage disconnect = new StoredPage(DISCONNECT_PAGE);
  private final StoredPage port;
  private final StoredPage shared = new StoredPage(SHARED_PAGE);

  public PortPages(boolean broadcastAsynchronousEvent) {
    port = new StoredPage(PORT_PAGE.with(BROADCAST, broadcastAsynchronousEvent));
  }

  public ImmutableList<ModePage> all() {
    return ImmutableList.of(disconnect, port, shared);
  }

  /** What the transport and port layers enforce. */
  public TargetSettings settings() {
    return new TargetSettings(
        disconnect.get(BUS_INACTIVITY),
        disconnect.get(CONNECT_TIME),
        disconnect.get(MAXIMUM_BURST),
        disconnect.get(FIRST_BURST),
        port.get(CONTINUE_AWT),
        port.get(NEXUS_LOSS_TIME),
        port.get(RESPONSE_TIMEOUT),
        port.get(REJECT_TO_OPEN));
  }

  public boolean broadcastAsynchronousEvent() {
    return port.get(BROADCAST);
  }

  public boolean readyLedMeaning() {
    return port.get(LED_MEANING);
  }

  public long powerLossTicks() {
    int milliseconds = shared.get(POWER_LOSS_TIMEOUT);
    return (milliseconds == 0 ? VENDOR_POWER_LOSS_MILLISECONDS : milliseconds) * Ticks.MILLISECOND;
  }
}
