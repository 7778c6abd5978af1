package org.sassim.transport.scsi;

import java.util.Locale;

/**
 * What a task manager answered.
 *
 * @param additionalInformation the three bytes of ADDITIONAL RESPONSE INFORMATION
 */
public record TaskResponse(ResponseCode code, int additionalInformation) {
  @Override
  public String toString() {
    return additionalInformation == 0
        ? code.toString()
        : String.format(Locale.ROOT, "%s (%06Xh)", code, additionalInformation);
  }
}
