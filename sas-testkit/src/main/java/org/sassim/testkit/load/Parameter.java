package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.lang.reflect.Array;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.testkit.plot.Units;

/** One parameter of a sweep, with its values in order. */
record Parameter(String name, List<Parameter.Value> values) {
  /**
   * One value.
   *
   * @param position its place on a scale, in milliseconds for a duration; NaN for a category
   */
  record Value(Object value, String label, double position) {
    static Value of(Object given) {
      if (given instanceof Map.Entry<?, ?> named) {
        return new Value(named.getValue(), String.valueOf(named.getKey()), Double.NaN);
      }
      if (given instanceof Duration time) {
        return new Value(
            time, Units.exactTime(time), time.getSeconds() * 1e3 + time.getNano() / 1e6);
      }
      if (given instanceof Number number && Double.isFinite(number.doubleValue())) {
        return new Value(number, Units.exact(number), Double.parseDouble(Units.exact(number)));
      }
      return new Value(given, given.toString(), Double.NaN);
    }

    /** Whether a user means this value by that object: itself, its label, or an equal number. */
    boolean is(Object other) {
      return value.equals(other) || label.equals(of(other).label);
    }
  }

  static Parameter of(String name, Object[] given) {
    checkArgument(!name.isBlank(), "a parameter needs a name");
    List<Value> values = new ArrayList<>();
    Set<String> labels = new HashSet<>();
    for (Object each : unpacked(given)) {
      checkArgument(each != null, "a value of %s is null", name);
      Value value = Value.of(each);
      checkArgument(
          labels.add(value.label),
          "%s has two values that print as %s; if they differ, give each as Map.entry(label, value)",
          name,
          value.label);
      values.add(value);
    }
    checkArgument(!values.isEmpty(), "the parameter %s needs at least one value", name);
    return new Parameter(name, List.copyOf(values));
  }

  /** Whether all values are numbers, or all are durations. */
  boolean hasScale() {
    return values.stream().noneMatch(value -> Double.isNaN(value.position))
        && (isTime() || values.stream().noneMatch(value -> value.value instanceof Duration));
  }

  boolean isTime() {
    return values.stream().allMatch(value -> value.value instanceof Duration);
  }

  @Override
  public String toString() {
    return name + " " + Lists.transform(values, Value::label);
  }

  /** An array of primitives arrives as a single argument. */
  private static List<Object> unpacked(Object[] given) {
    Object array =
        given.length == 1 && given[0] != null && given[0].getClass().isArray() ? given[0] : given;
    return IntStream.range(0, Array.getLength(array))
        .mapToObj(index -> Array.get(array, index))
        .toList();
  }
}
