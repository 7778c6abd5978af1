package org.sassim.domain.scsi.enclosure;

/** The types of element that the enclosure has, in the order of its pages (SES-2). */
enum ElementType {
  /** Keeps PRDFAIL, the array states, DO NOT REMOVE, INSERT, REMOVE, IDENT and FAULT. */
  SLOT(0x17, "Slot", 0x40FF_4E20),
  /** Keeps IDENT and FAIL. */
  EXPANDER(0x18, "Expander", 0x00C0_0000),
  /** Keeps IDENT, and the requests for the failure and warning indicators. */
  ENCLOSURE(0x0E, "Enclosure", 0x0080_0003);

  final int code;
  final String label;

  /** The bits of a control element that the status element gives back in the same place. */
  final int requests;

  ElementType(int code, String label, int requests) {
    this.code = code;
    this.label = label;
    this.requests = requests;
  }
}
