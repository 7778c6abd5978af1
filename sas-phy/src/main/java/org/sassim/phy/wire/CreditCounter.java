package org.sassim.phy.wire;

/** A receiver's count of RRDYs, which may take one a dword early and so spare its event. */
public interface CreditCounter {
  /** For a receiver that must hear of each RRDY at its time. */
  CreditCounter NONE =
      new CreditCounter() {
        @Override
        public boolean countAhead() {
          return false;
        }

        @Override
        public void takeBack() {}
      };

  /** Counts an RRDY and returns true, if nothing can depend on it within the next few dwords. */
  boolean countAhead();

  /** The RRDY that was counted ahead will come in an event after all, or not at all. */
  void takeBack();
}
