package org.sassim.testkit.proof;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineTransition;

/** Every state machine of the library, found by its enum of transitions. */
final class Machines {
  /** The repository. Tests run in their module's folder. */
  static final Path ROOT = Path.of("").toAbsolutePath().getParent();

  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private Machines() {}

  /** The transitions of each machine, in the order of the standard. */
  static List<List<Edge<?>>> all() throws IOException {
    return ClassPath.from(Machines.class.getClassLoader()).getAllClasses().stream()
        .filter(
            type ->
                type.getName().matches("org\\.sassim\\..*Transition")
                    && !type.getName().contains("Test"))
        .map(ClassPath.ClassInfo::load)
        .filter(type -> type.isEnum() && MachineTransition.class.isAssignableFrom(type))
        .map(Machines::edges)
        .sorted(Comparator.comparing(edges -> sortable(edges.get(0).clause())))
        .toList();
  }

  private static List<Edge<?>> edges(Class<?> transitions) {
    return Arrays.stream(transitions.getEnumConstants())
        .<Edge<?>>map(transition -> ((MachineTransition<?>) transition).edge())
        .distinct()
        .toList();
  }

  private static String sortable(String clause) {
    return NUMBER
        .matcher(clause)
        .replaceAll(number -> "0".repeat(3 - number.group().length()) + number.group());
  }
}
