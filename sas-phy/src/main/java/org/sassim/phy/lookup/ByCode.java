package org.sassim.phy.lookup;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Finds the constant of an enum by its code of at most one byte, without allocating. */
public final class ByCode<E extends Enum<E>> {
  private final List<Optional<E>> table;

  /** Of two constants with one code, the first counts. */
  public ByCode(E[] constants, ToIntFunction<E> code) {
    int highest = Arrays.stream(constants).mapToInt(code).max().orElse(0);
    table = new ArrayList<>(Collections.nCopies(highest + 1, Optional.empty()));
    for (E constant : Lists.reverse(Arrays.asList(constants))) {
      table.set(code.applyAsInt(constant), Optional.of(constant));
    }
  }

  public Optional<E> find(int code) {
    return code >= 0 && code < table.size() ? table.get(code) : Optional.empty();
  }
}
