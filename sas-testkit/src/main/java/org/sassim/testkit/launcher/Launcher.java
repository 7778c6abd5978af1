package org.sassim.testkit.launcher;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;

/** The command line behind {@code ./sas}. */
public final class Launcher {
  private static final String USAGE =
      """
      Usage: sas            open JShell with the library imported
             sas FILE.jsh   run a script
             sas import FILE...
                            print a script that builds the domain in these outputs of
                            smp_discover; notes go to standard error
             sas tools [--host-status] FILE.jsh -- COMMAND...
                            run a script, then a command such as bash or smp_discover,
                            with the script's domain at $SAS_DEV/INITIATOR/DEVICE;
                            --host-status reports lost commands as Linux does
             sas linux [OPTION...] FILE.jsh [-- COMMAND...]
                            run a script, boot Linux with its first initiator as the SAS
                            adapter, and run a command or a shell in that guest. Options:
                            --program NAME, --file PATH, --module NAME (to add them),
                            --kernel FOLDER or PACKAGE, --without-cascade-cure
      """;
  private static final int SCRIPT_FAILED = 1;
  private static final int BAD_USAGE = 2;
  private static final String LOGBACK_PROPERTY = "logback.configurationFile";
  private static final String LOGBACK_RESOURCE = "org/sassim/testkit/launcher/logback.xml";

  private Launcher() {}

  public static void main(String[] args) throws Exception {
    System.getProperties().putIfAbsent(LOGBACK_PROPERTY, LOGBACK_RESOURCE);
    int status = run(List.of(args), System.out, System.err);
    System.out.flush();
    // Threads that a script left running must not keep the process alive.
    System.exit(status);
  }

  /** Returns the exit status. */
  static int run(List<String> args, PrintStream out, PrintStream err) throws Exception {
    Map<String, String> logging;
    try {
      logging = LogChoice.propertiesFor(System.getenv().getOrDefault("SAS_LOG", ""));
    } catch (ScriptException e) {
      err.println(e.getMessage());
      return BAD_USAGE;
    }
    logging.forEach(System::setProperty);
    if (args.isEmpty()) {
      Map<String, String> properties = new LinkedHashMap<>(logging);
      properties.put(LOGBACK_PROPERTY, System.getProperty(LOGBACK_PROPERTY, LOGBACK_RESOURCE));
      return Shell.open(classPath(), properties, out);
    }
    String first = args.get(0);
    if (first.equals("-h") || first.equals("--help")) {
      out.print(USAGE);
      return 0;
    }
    if (first.equals("import")) {
      return ImportCommand.run(args.subList(1, args.size()), USAGE, out, err);
    }
    if (first.equals("tools")) {
      boolean hostStatus = args.size() > 1 && args.get(1).equals("--host-status");
      List<String> rest = args.subList(hostStatus ? 2 : 1, args.size());
      if (rest.size() < 3 || !rest.get(1).equals("--")) {
        err.println("sas: tools needs a script, then --, then a command");
        err.print(USAGE);
        return BAD_USAGE;
      }
      ToolsCommand tools = new ToolsCommand(rest.subList(2, rest.size()), hostStatus, err);
      return runOnDomain("tools", rest.get(0), tools::run, out, err);
    }
    if (first.equals("linux")) {
      LinuxCommand linux;
      try {
        linux = new LinuxCommand(args.subList(1, args.size()));
      } catch (IllegalArgumentException misuse) {
        err.println("sas: " + misuse.getMessage());
        err.print(USAGE);
        return BAD_USAGE;
      }
      return runOnDomain("linux", linux.script, domain -> linux.run(domain, out, err), out, err);
    }
    if (first.startsWith("-") || args.size() > 1) {
      err.println("sas: unexpected argument: " + (first.startsWith("-") ? first : args.get(1)));
      err.print(USAGE);
      return BAD_USAGE;
    }
    return runScript(first, null, out, err);
  }

  /** Runs a script, and then a command that needs its domain and an initiator in that. */
  private static int runOnDomain(
      String name, String script, ToIntFunction<Domain> command, PrintStream out, PrintStream err) {
    ToIntFunction<ScriptRunner> sequel =
        finished -> {
          out.flush();
          if (!(finished.variable("domain").orElse(null) instanceof Domain domain)) {
            err.println(
                script
                    + ": sas "
                    + name
                    + " needs a variable such as: Domain domain = Domain.create();");
            return SCRIPT_FAILED;
          }
          if (domain.devices().stream().noneMatch(Initiator.class::isInstance)) {
            err.println(
                script
                    + (name.equals("tools")
                        ? ": the tools need an initiator to send their requests"
                        : ": Linux needs an initiator as its adapter")
                    + "; call domain.addInitiator");
            return SCRIPT_FAILED;
          }
          return command.applyAsInt(domain);
        };
    return runScript(script, sequel, out, err);
  }

  /** The sequel, if any, follows a script that ended well, and gives the exit status. */
  private static int runScript(
      String file, @Nullable ToIntFunction<ScriptRunner> sequel, PrintStream out, PrintStream err) {
    try {
      Script script = Script.read(file);
      try (ScriptRunner runner = new ScriptRunner(classPath())) {
        int status = runner.run(script, /* keepsVariables= */ sequel != null);
        return status == 0 && sequel != null ? sequel.applyAsInt(runner) : status;
      }
    } catch (ScriptException e) {
      out.flush();
      err.println(e.getMessage());
      return SCRIPT_FAILED;
    }
  }

  static List<String> classPath() {
    return Splitter.on(File.pathSeparatorChar)
        .omitEmptyStrings()
        .splitToList(System.getProperty("java.class.path", ""));
  }
}
