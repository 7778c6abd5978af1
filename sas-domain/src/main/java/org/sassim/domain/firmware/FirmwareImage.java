package org.sassim.domain.firmware;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.smp.SmpFunctions;

/** The built-in firmware as an expander stores it: its settings, and the users' hooks into it. */
public final class FirmwareImage {
  final FirmwareSettings settings;
  final UnaryOperator<SmpFunctions> smpFunctions;
  private @Nullable BuiltInFirmware running;
  private FirmwareSettings.@Nullable Identity enclosureIdentity;

  /** Unlike the rest of the firmware, a model of this is made once, and outlasts the power. */
  private DeviceServer enclosureServer = task -> requireNonNull(running).serveEnclosure(task);

  public FirmwareImage(FirmwareSettings settings, UnaryOperator<SmpFunctions> smpFunctions) {
    this.settings = settings;
    this.smpFunctions = smpFunctions;
  }

  public FirmwareSettings settings() {
    return settings;
  }

  /** Adds enclosure services, with what a model makes of their device server. */
  public void addEnclosure(FirmwareSettings.Identity identity, UnaryOperator<DeviceServer> model) {
    enclosureIdentity = identity;
    DeviceServer made = model.apply(enclosureServer);
    checkArgument(made != null, "the factory of its device server returned null");
    enclosureServer = made;
  }

  /** The built-in firmware for one power cycle. */
  public ExpanderFirmware load(ExpanderChip chip) {
    running = new BuiltInFirmware(chip, this);
    return running;
  }

  Optional<FirmwareSettings.Identity> enclosureIdentity() {
    return Optional.ofNullable(enclosureIdentity);
  }

  DeviceServer enclosureServer() {
    return enclosureServer;
  }
}
