package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import java.util.function.BiFunction;

/** Joins the factories of users' models. */
final class ModelFactories {
  private ModelFactories() {}

  /** A factory that hands the later one what the earlier made of the built-in part. */
  static <C, M> BiFunction<C, M, M> stack(BiFunction<C, M, M> earlier, BiFunction<C, M, M> later) {
    requireNonNull(later);
    return (context, builtIn) -> later.apply(context, earlier.apply(context, builtIn));
  }
}
