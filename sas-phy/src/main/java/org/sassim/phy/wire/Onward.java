package org.sassim.phy.wire;

/** The way on through an expander, for runs that are passed on before they have arrived. */
public interface Onward {
  /** Transmits a run now, exactly as the expander would at the time of its arrival. */
  void passOn(Run run, long arrival);

  /** Whether a run can go on with its followers, and still be taken back until the last arrives. */
  boolean takesFollowersOf(Run run);

  /** Undoes the last {@link #passOn} whose run has not arrived. */
  void takeBackLast();

  /** The time of the first run that was passed on has come. */
  void arrived(Run run);

  /** No more runs come this way. */
  void ended();
}
