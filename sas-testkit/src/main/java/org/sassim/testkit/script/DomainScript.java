package org.sassim.testkit.script;

import com.google.common.base.Joiner;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.access.Call;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.NegotiatedRate;
import org.sassim.testkit.support.JavaText;

/**
 * Prints a domain as a script for {@code ./sas}.
 *
 * <pre>{@code
 * Files.writeString(Path.of("rack.jsh"), DomainScript.of(domain));
 * }</pre>
 */
public final class DomainScript {
  /** With more disks, they stand in loops and blocks, and have no variables of their own. */
  private static final int MOST_DISK_VARIABLES = 48;

  private final DomainAccess access = DomainAccess.get();
  private final StringBuilder script = new StringBuilder();
  private final Variables variables = new Variables();
  private final Set<Device> added = new HashSet<>();
  private final boolean manyDisks;

  /** Statements that are written together, once it is known which of them make a loop. */
  private final List<Code> waiting = new ArrayList<>();

  /** The cables of the hosts and expanders that were added since the last disk. */
  private final List<Code> cables = new ArrayList<>();

  private DomainScript(Domain domain) {
    manyDisks =
        domain.devices().stream().filter(Disk.class::isInstance).count() > MOST_DISK_VARIABLES;
  }

  /**
   * A script whose variable {@code domain} has the same seed, devices, options, cables, zoning,
   * disabled phys and power. It holds no data and no faults. An option that is code, such as a
   * model, is left out, and a comment says so.
   */
  public static String of(Domain domain) {
    return new DomainScript(domain).print(domain);
  }

  private String print(Domain domain) {
    if (!domain.now().isZero()) {
      script.append(
          JavaText.comment(
              "The disks' data, faults, and what was set on a running device are not in this script."));
    }
    String seed = domain.seed() == 1 ? "" : JavaText.literal(domain.seed());
    script.append("Domain domain = Domain.create(").append(seed).append(");\n");
    access.chassisOf(domain).forEach((chassis, call) -> script.append(declaration(chassis, call)));
    domain.devices().forEach(this::add);
    waiting.addAll(cables);
    writeWaiting();
    if (domain.devices().stream().anyMatch(Device::isPowered)) {
      script.append("\ndomain.powerOn();\n");
      domain.devices().stream().filter(added::contains).forEach(this::restoreState);
      writeWaiting();
      script.append("domain.settle();\n");
    }
    return script.toString();
  }

  private void add(Device device) {
    Call call = access.creationOf(device).orElse(null);
    if (call == null) {
      script.append(
          JavaText.comment(device + " is test equipment, and is left out with its cables."));
    } else if (device instanceof Disk) {
      writeCables();
      Code disk = declaration(device, call);
      cablesOf(device).forEach(disk::add);
      waiting.add(disk);
    } else {
      if (!waiting.isEmpty()) {
        writeWaiting();
        script.append('\n');
      }
      script.append(
          declaration(
              device,
              device instanceof Expander expander ? PresentZoning.applyTo(call, expander) : call));
      cables.addAll(cablesOf(device));
    }
  }

  private Code declaration(Object part, Call call) {
    CallText text = new CallText(variables);
    Code start =
        new Code()
            .add(part.getClass().getSimpleName() + " ")
            .variable(variables.of(part))
            .add(" = ");
    // The width of a disk's name is left out, so that all disks of a kind are broken alike.
    Code creation = text.creation(call, part instanceof Disk ? 0 : start.toString().length());
    Code code = new Code();
    for (String option : text.leftOut()) {
      code.add(
          JavaText.comment(
              "Left out of the next device, since it is code and cannot be printed: " + option));
    }
    return code.add(start).add(creation).add(";\n");
  }

  /** Notes a device as added, and connects it to itself and to those before it. */
  private List<Code> cablesOf(Device device) {
    added.add(device);
    List<Code> statements = new ArrayList<>();
    int lanes;
    for (int identifier = 0; identifier < device.phys().size(); identifier += lanes) {
      Phy near = device.phy(identifier);
      Phy far = near.peer().orElse(null);
      lanes = far == null ? 1 : lanes(near, far);
      if (far != null
          && added.contains(far.device())
          && !(far.device().equals(device) && far.identifier() > identifier)) {
        statements.add(cable(far, near, lanes));
      }
    }
    return statements;
  }

  private static int lanes(Phy near, Phy far) {
    List<Phy> nearPhys = near.device().phys();
    List<Phy> farPhys = far.device().phys();
    int most = Math.min(nearPhys.size() - near.identifier(), farPhys.size() - far.identifier());
    int lanes = 1;
    while (lanes < most) {
      Phy next = nearPhys.get(near.identifier() + lanes);
      if (!next.cable().equals(near.cable())
          || !next.peer().equals(Optional.of(farPhys.get(far.identifier() + lanes)))) {
        break;
      }
      lanes++;
    }
    return lanes;
  }

  private Code cable(Phy earlier, Phy later, int lanes) {
    Code end = new Code();
    if (later.device() instanceof Disk) {
      end.variable(variables.of(later.device())).add(".phy(" + later.identifier() + ")");
    } else {
      end.add(phy(later));
    }
    Code code = new Code().add("domain.connect(").add(phy(earlier)).add(", ").add(end);
    code.add(lanes == 1 ? ");\n" : ", " + lanes + ");\n");

    Cable cable = later.cable().orElseThrow();
    List<Call> settings = new ArrayList<>(access.settingsOf(cable));
    if (!cable.isPlugged()) {
      settings.add(Call.of("unplug"));
    }
    for (Call setting : settings) {
      Code call = new CallText(variables).call(setting, "").orElseThrow();
      code.add(end).add(".cable().orElseThrow()").add(call).add(";\n");
    }
    return code;
  }

  private void restoreState(Device device) {
    if (!device.isPowered()) {
      waiting.add(reference(device).add(".powerOff();\n"));
      return;
    }
    for (Phy phy : device.phys()) {
      boolean isPhysical = access.isFree(phy) || phy.cable().isPresent();
      if (isPhysical && phy.physicalRate() == NegotiatedRate.DISABLED) {
        waiting.add(phy(phy).add(".disable();\n"));
      }
    }
  }

  private Code phy(Phy phy) {
    return reference(phy.device()).add(".phy(").phy(phy.identifier()).add(")");
  }

  private Code reference(Device device) {
    return manyDisks && device instanceof Disk
        ? new Code().add("domain.device(").name(device.name()).add(")")
        : new Code().add(variables.of(device));
  }

  /** Begins a paragraph of disks, after the cables of the devices before them. */
  private void writeCables() {
    if (waiting.isEmpty()) {
      waiting.addAll(cables);
      cables.clear();
      writeWaiting();
      script.append('\n');
    }
  }

  private void writeWaiting() {
    script.append(manyDisks ? LoopWriter.of(waiting) : Joiner.on("").join(waiting));
    waiting.clear();
  }
}
