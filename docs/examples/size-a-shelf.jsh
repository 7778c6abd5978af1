// Does a shelf of 60 disks need a second cable? Compares uplinks of four and of eight lanes for
// three kinds of disk, and plots the result. Run with: ./sas docs/examples/size-a-shelf.jsh

LoadReport experiment(int lanes, Media media) {
  Domain domain = Domain.create();
  Initiator host = domain.addInitiator("host", 8);
  Shelf shelf = Shapes.sixtyBayShelf(domain, "shelf", expander -> {}, disk -> disk.media(media));
  domain.connect(host, shelf.expander(), lanes);
  domain.powerOn();
  domain.settle();

  return Load.randomRead(256 * 1024)
      .depth(2)                             // outstanding for each disk
      .on(host, shelf.disks())
      .warmUp(Duration.ofMillis(20))
      .interval(Duration.ofMillis(5))
      .runFor(Duration.ofMillis(40));
}

SweepTable table = Sweep.over("lanes", 4, 8)
    .and("disks", Media.HDD_7200, Media.HDD_15000, Media.SSD)
    .run(point -> experiment(point.getInt("lanes"), point.get("disks")));

System.out.println(table);
System.out.println("Plots: " + table.write(Path.of("size-a-shelf.html")));
System.out.println("Table: " + table.write(Path.of("size-a-shelf.csv")));
