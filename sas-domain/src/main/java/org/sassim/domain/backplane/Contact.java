package org.sassim.domain.backplane;

/** The lane of a slot or of a connector to which an expander phy is wired. */
public record Contact(PartState part, int lane) {}
