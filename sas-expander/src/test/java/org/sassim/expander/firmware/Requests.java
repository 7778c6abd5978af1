package org.sassim.expander.firmware;

/** The requests of 10.4.3 that several tests make. */
final class Requests {
  static final int LINK_RESET = 0x01;
  static final int HARD_RESET = 0x02;
  static final int DISABLE = 0x03;

  private Requests() {}

  static Frame reportGeneral() {
    return Frame.request(0x00, 0);
  }

  static Frame discover(int phy) {
    return Frame.request(0x10, 2).with(9, phy);
  }

  /** For short descriptors of all phys. */
  static Frame discoverList(int firstPhy) {
    return Frame.request(0x20, 6).with(8, firstPhy).with(9, 0xFF).with(11, 0x01);
  }

  static Frame configureGeneral(int updateBits) {
    return Frame.request(0x80, 4).with(8, updateBits);
  }

  static Frame phyControl(int phy, int operation) {
    return Frame.request(0x91, 9).with(9, phy).with(10, operation);
  }

  static Frame zoneLock() {
    return Frame.request(0x86, 9);
  }

  static Frame zoneActivate() {
    return Frame.request(0x87, 1);
  }

  static Frame zoneUnlock() {
    return Frame.request(0x88, 1);
  }

  static Frame zonedBroadcast(int type, int sourceGroup) {
    return Frame.request(0x85, 2).with(6, type).with(7, 1).with(8, sourceGroup);
  }
}
