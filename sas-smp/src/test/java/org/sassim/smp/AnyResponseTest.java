package org.sassim.smp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Whatever a device answers, every typed reader gives a value or an {@link SmpException}. */
class AnyResponseTest {
  private static final List<SmpRequest<?>> REQUESTS =
      List.of(
          Smp.reportGeneral(),
          Smp.reportGeneral().legacy(),
          Smp.reportManufacturerInformation(),
          Smp.discover(0),
          Smp.discover(0).legacy(),
          Smp.discoverList(0),
          Smp.reportPhyErrorLog(0),
          Smp.reportPhyEvent(0),
          Smp.reportPhyEventList(1),
          Smp.reportPhySata(0),
          Smp.reportRouteInformation(0, 0),
          Smp.reportExpanderRouteTableList(0),
          Smp.reportSelfConfigurationStatus(1),
          Smp.reportBroadcast(BroadcastType.CHANGE),
          Smp.reportBroadcastCounts(0),
          Smp.readGpioRegister(GpioRegisterType.values()[0], 0, 2),
          ZoneSmp.reportZonePermissionTable(ZoneValues.values()[0], 0),
          ZoneSmp.reportZoneManagerPassword(ZoneValues.values()[0]),
          ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ZERO));

  @Property(tries = 60)
  void everyFieldOfEveryResponseReadsOrSaysWhyNot(@ForAll long seed) throws Exception {
    SplittableRandom random = new SplittableRandom(seed);
    for (SmpRequest<?> request : REQUESTS) {
      byte[] frame = anyFrame(random, 0x41, request.function().code());
      try {
        SmpResponse response = request.readResponse(frame);
        assertThat(response.bytes()).isEqualTo(frame);
        readEverything(response);
      } catch (SmpException malformed) {
        assertThat(malformed).hasMessageContaining("response is malformed");
      }
    }
  }

  @Property(tries = 20)
  void everyRequestPrints(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int function = 0; function <= 0xFF; function++) {
      byte[] frame = anyFrame(random, 0x40, function);
      assertThat(Smp.request(frame).toString()).contains(" request");
    }
  }

  /** Mostly small numbers and an accepting result, or few frames would pass the length checks. */
  private static byte[] anyFrame(SplittableRandom random, int type, int function) {
    byte[] frame = new byte[4 * random.nextInt(1, random.nextBoolean() ? 40 : 257)];
    int small = random.nextInt(5);
    for (int at = 0; at < frame.length; at++) {
      frame[at] = (byte) (random.nextInt(4) < small ? random.nextInt(4) : random.nextInt(256));
    }
    frame[0] = (byte) type;
    frame[1] = (byte) function;
    frame[2] = random.nextInt(8) == 0 ? frame[2] : 0;
    frame[3] = random.nextInt(4) == 0 ? frame[3] : (byte) (frame.length / 4 - 1);
    return frame;
  }

  private static void readEverything(Object value) throws IllegalAccessException {
    assertThat(value.toString()).isNotNull();
    if (value instanceof List<?> list) {
      for (Object each : list.subList(0, Math.min(list.size(), 4))) {
        readEverything(each);
      }
    } else if (value instanceof SmpResponse || value instanceof SmpDescriptor) {
      for (Method method : value.getClass().getMethods()) {
        if (method.getParameterCount() == 0
            && method.getDeclaringClass() != Object.class
            && method.getReturnType() != void.class) {
          read(method, value);
        }
      }
    }
  }

  private static void read(Method method, Object owner) throws IllegalAccessException {
    if (method.getName().equals("retryDelay") && ((SmpResponse) owner).result().isStandard()) {
      assertThatThrownBy(() -> method.invoke(owner))
          .cause()
          .hasMessageContaining("only PHY BUSY has a retry delay");
      return;
    }
    try {
      readEverything(method.invoke(owner));
    } catch (InvocationTargetException thrown) {
      assertThat(thrown.getCause())
          .as("%s of %s", method, owner)
          .isInstanceOf(SmpException.class)
          .hasMessageContaining("was refused");
    }
  }
}
