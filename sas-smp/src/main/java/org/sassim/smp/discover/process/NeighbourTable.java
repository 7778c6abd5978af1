package org.sassim.smp.discover.process;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.link.SasAddress;
import org.sassim.smp.ReportExpanderRouteTableListRequest;
import org.sassim.smp.ReportExpanderRouteTableListResponse.Descriptor;
import org.sassim.smp.Smp;
import org.sassim.smp.layout.ReportExpanderRouteTableList;

/**
 * A copy of the attached expander's route table, from REPORT EXPANDER ROUTE TABLE LIST (10.4.3.17).
 *
 * <p>To follow a change with few requests, it guesses that the table keeps its order and grows at
 * the end, and finds each removed entry by bisection. The standard promises no order, so the whole
 * table is read again unless the edits that were found add up to the table's change count.
 */
final class NeighbourTable {
  private static final int PHYS_PER_BIT_MAP = ReportExpanderRouteTableList.PHY_BIT_MAP.width();
  private static final int HIGHEST_COUNT = 0xFFFF;

  /** More removals than this cost as many requests as the whole table. */
  private static final int MOST_REMOVALS = 4;

  private record Route(SasAddress address, boolean leadsAway) {}

  private final DiscoverRequests requests;
  private final Node neighbour;
  private final Consumer<SasAddress> onEdit;
  private final List<Route> routes = new ArrayList<>();
  private int changeCount;

  /** The listener hears of each route that comes or goes, unless it leads back to this device. */
  NeighbourTable(DiscoverRequests requests, Node neighbour, Consumer<SasAddress> onEdit) {
    this.requests = requests;
    this.neighbour = neighbour;
    this.onEdit = onEdit;
  }

  int size() {
    return routes.size();
  }

  /** Brings the copy up to date, and tells whether that worked. */
  void refresh(Consumer<Boolean> then) {
    new Reading(then).readEnd();
  }

  void forget() {
    routes.forEach(this::report);
    routes.clear();
  }

  private void report(Route route) {
    if (route.leadsAway) {
      onEdit.accept(route.address);
    }
  }

  /** The requests of one refresh, all of which must find the same change count. */
  private final class Reading {
    private final Consumer<Boolean> then;
    private final int phyToUs = neighbour.uplink().get(0).far().phy();
    private boolean isWhole = routes.isEmpty();
    private int countFound = -1;
    private int additions;
    private int removals;

    Reading(Consumer<Boolean> then) {
      this.then = then;
    }

    /** Reads from the last known entry on. It is in its place unless an earlier one has gone. */
    void readEnd() {
      int last = routes.size() - 1;
      read(
          Smp.reportExpanderRouteTableList(Math.max(last, 0)),
          page -> {
            if (last < 0 || startsWithEntry(last, page)) {
              append(page.subList(last < 0 ? 0 : 1, page.size()));
            } else if (isWhole) {
              fail();
            } else if (removals == MOST_REMOVALS) {
              readWhole();
            } else {
              findRemoval(0, last);
            }
          });
    }

    private void append(List<Descriptor> fresh) {
      for (Descriptor each : fresh) {
        Route route = new Route(each.routedSasAddress(), !each.phys().contains(phyToUs));
        routes.add(route);
        report(route);
      }
      additions += fresh.size();
      if (routes.size() > HIGHEST_COUNT) {
        fail();
      } else if (!fresh.isEmpty()) {
        readEnd();
      } else if (isWhole
          || additions + removals == Math.floorMod(countFound - changeCount, HIGHEST_COUNT)) {
        changeCount = countFound;
        then.accept(true);
      } else {
        readWhole();
      }
    }

    /** The entries below {@code low} are in their places, and that at {@code high} is not. */
    private void findRemoval(int low, int high) {
      if (low == high) {
        report(routes.remove(low));
        removals++;
        readEnd();
        return;
      }
      int middle = (low + high) / 2;
      read(
          Smp.reportExpanderRouteTableList(middle).maximumDescriptors(1),
          page -> {
            if (startsWithEntry(middle, page)) {
              findRemoval(middle + 1, high);
            } else {
              findRemoval(low, middle);
            }
          });
    }

    private void readWhole() {
      forget();
      isWhole = true;
      readEnd();
    }

    private boolean startsWithEntry(int index, List<Descriptor> page) {
      return !page.isEmpty() && page.get(0).routedSasAddress().equals(routes.get(index).address);
    }

    private void read(
        ReportExpanderRouteTableListRequest request, Consumer<List<Descriptor>> onPage) {
      requests.demand(
          neighbour,
          request.startingPhy(phyToUs - phyToUs % PHYS_PER_BIT_MAP),
          response -> {
            int count = response.expanderRouteTableChangeCount();
            if (response.zoningEnabled() || (countFound >= 0 && count != countFound)) {
              fail();
            } else {
              countFound = count;
              onPage.accept(response.descriptors());
            }
          },
          setback -> fail());
    }

    private void fail() {
      forget();
      then.accept(false);
    }
  }
}
