// Measures the HTML viewer at 100,000 events in headless Chromium, without a GPU.
// Run with: ./sas sas-testkit/benchmarks/viewer.jsh

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Expander jbod = domain.addExpander("jbod", 12);
domain.connect(host, jbod, 4);
List<SasDisk> disks = IntStream.range(0, 8).mapToObj(n -> domain.addSasDisk("disk" + n)).toList();
disks.forEach(disk -> domain.connect(jbod, disk));
domain.powerOn();
domain.settle();
Trace trace = domain.trace();
for (long block = 0; trace.dropped() == 0; block += 8) {
  for (SasDisk disk : disks) host.read(disk, block, 8);
  domain.settle();
}

// Reading a pixel makes the browser finish the picture.
String probe = """
    <script>
    const opened = performance.now();
    const timed = (work) => { const start = performance.now(); work(); return performance.now() - start; };
    const paint = () => { timeline.draw(); byId("timeline").getContext("2d").getImageData(0, 0, 1, 1); };
    byId("show-transitions").click();
    timeline.fit(whole);
    const overview = Array.from({ length: 51 }, () => timed(paint)).sort((a, b) => a - b)[25];
    const times = Array.from({ length: 300 }, (_, step) =>
      timed(() => { timeline.zoom(step < 150 ? 0.94 : 1 / 0.94); paint(); })).sort((a, b) => a - b);
    const searched = timed(() => { search("read (10) disk3"); paint(); });
    document.body.textContent = "RESULT" + `: open ${opened.toFixed(0)} ms; search ${searched.toFixed(0)} ms; ` +
      `whole trace ${overview.toFixed(1)} ms; zoom step median ${times[150].toFixed(1)} ms, p99 ${times[297].toFixed(1)} ms`;
    </script>
    """;

Path folder = Path.of("target", "viewer-benchmark").toAbsolutePath();
Path page = TraceFiles.write(trace, folder.resolve("run.html"));
System.out.printf("%d events, %.1f MB%n", trace.events().size(), Files.size(page) / 1e6);
Files.writeString(page, probe, StandardOpenOption.APPEND);
List<String> chromium = new ArrayList<>(List.of("chromium", "--headless", "--disable-gpu",
    "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1440,900",
    "--user-data-dir=" + folder.resolve("profile"), "--dump-dom", page.toUri().toString()));
// Chromium refuses to start as root with its sandbox.
if (System.getProperty("user.name").equals("root")) chromium.add("--no-sandbox");
for (int run = 0; run < 3; run++) {
  Process browser = new ProcessBuilder(chromium).redirectError(folder.resolve("chromium.log").toFile()).start();
  Matcher result = Pattern.compile("RESULT: ([^<]*)").matcher(new String(browser.getInputStream().readAllBytes()));
  if (!result.find()) throw new IllegalStateException("the page gave no result; see " + folder);
  System.out.println(result.group(1).strip());
}
