package org.sassim.domain.access;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A call that built a part of a domain, kept so that it can be printed again.
 *
 * @param arguments as they were given, with an array for variable arguments and a {@link Lambda}
 *     for a consumer of further options
 */
public record Call(String method, ImmutableList<Object> arguments) {
  /** What a consumer of options did with them. */
  public record Lambda(String parameter, List<Call> calls) {}

  public static Call of(String method, Object... arguments) {
    return new Call(method, Stream.of(arguments).map(Call::copyOf).collect(toImmutableList()));
  }

  /** This call with a last argument that chooses these options. */
  public Call withOptions(List<Call> options) {
    return new Call(
        method,
        ImmutableList.builder()
            .addAll(arguments)
            .add(new Lambda("options", ImmutableList.copyOf(options)))
            .build());
  }

  private static Object copyOf(Object argument) {
    if (argument instanceof int[] numbers) {
      return numbers.clone();
    }
    if (argument instanceof long[] numbers) {
      return numbers.clone();
    }
    return argument instanceof Object[] objects ? objects.clone() : argument;
  }
}
