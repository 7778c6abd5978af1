package org.sassim.testkit.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.testkit.explore.Explorer;

/** What is exported to everyone must not drag anything else into that promise. */
class ExportedApiTest {
  private static final Set<String> EXPORTED = Sources.exportedPackages();

  private static final Pattern JAVADOC = Pattern.compile("(?s)/\\*\\*(.*?)\\*/");
  private static final Pattern REFERENCE =
      Pattern.compile("@(?:link|linkplain|code|see|throws)[\\s*]+(?:[a-z]+\\.)*([A-Z]\\w*)");

  /** The JDK, and the libraries that the testkit extends. */
  private static final List<String> FOREIGN =
      List.of("java.", "org.junit.jupiter.api.", "org.assertj.core.api.", "net.jqwik.api.");

  @Test
  void noSignatureNamesAnInternalType() throws ClassNotFoundException {
    List<Class<?>> types = exportedTypes();

    assertThat(types).contains(Domain.class, Primitive.class, Explorer.class);
    assertThat(types.stream().flatMap(ExportedApiTest::leaks)).isEmpty();
  }

  /** A user cannot open the page of such a type. */
  @Test
  void noJavadocNamesAnInternalType() throws ClassNotFoundException {
    Set<String> exported = new LinkedHashSet<>();
    for (Class<?> type : exportedTypes()) {
      exported.add(type.getSimpleName());
      Stream.of(type.getClasses()).map(Class::getSimpleName).forEach(exported::add);
    }
    List<Sources.Source> sources = Sources.types();
    Set<String> internal = new LinkedHashSet<>();
    sources.forEach(source -> internal.add(source.simpleName()));
    internal.removeAll(exported);

    List<String> leaks = new ArrayList<>();
    for (Sources.Source source : sources) {
      if (EXPORTED.contains(source.packageName()) && exported.contains(source.simpleName())) {
        namedInJavadoc(source.text())
            .filter(internal::contains)
            .forEach(name -> leaks.add(source.simpleName() + " names " + name));
      }
    }

    assertThat(namedInJavadoc("/** See {@link\n * a.b.Site#now}, {@code Ecm}.\n * @see Xl */"))
        .containsExactly("Site", "Ecm", "Xl");
    assertThat(internal).contains("Site");
    assertThat(leaks).isEmpty();
  }

  /** The launcher imports all exported packages at once. */
  @Test
  void noTwoTypesShareAName() throws ClassNotFoundException {
    assertThat(exportedTypes()).extracting(Class::getSimpleName).doesNotHaveDuplicates();
  }

  /** japicmp compares the classes, but does not read the module descriptors. */
  @Test
  void everyPackageOfTheReleaseIsStillExported() throws IOException {
    List<String> released = new ArrayList<>();
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(Path.of("../.release/api"))) {
      for (Path jar : jars) {
        ModuleFinder.of(jar)
            .findAll()
            .forEach(module -> released.addAll(module.descriptor().packages()));
      }
    }

    assertThat(released).contains("org.sassim.domain", "org.sassim.phy.model");
    assertThat(EXPORTED).containsAll(released);
  }

  @Test
  void plantedLeaksAreFound() {
    assertThat(leaks(Leaky.class))
        .satisfiesExactlyInAnyOrder(
            leak -> assertThat(leak).contains("Leaky", "exposes", "Splitter"),
            leak -> assertThat(leak).contains("sites", "exposes", "kernel.Site"),
            leak -> assertThat(leak).contains("take", "exposes", "ImmutableList"));
  }

  interface Leaky extends Supplier<Splitter> {
    List<? extends Site[]> sites();

    <T extends ImmutableList<T>> void take(List<T> lists);
  }

  private static Stream<String> namedInJavadoc(String source) {
    return Sources.matches(JAVADOC, source).flatMap(text -> Sources.matches(REFERENCE, text));
  }

  private static List<Class<?>> exportedTypes() throws ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (Sources.Source source : Sources.types()) {
      if (EXPORTED.contains(source.packageName())) {
        String name = source.packageName() + "." + source.simpleName();
        types.add(Class.forName(name, false, ExportedApiTest.class.getClassLoader()));
      }
    }
    types.removeIf(type -> !isVisible(type.getModifiers()));
    return types;
  }

  private static Stream<String> leaks(Class<?> type) {
    Map<Object, List<Type>> signatures = new LinkedHashMap<>();
    List<Type> header = new ArrayList<>(List.of(type.getGenericInterfaces()));
    Collections.addAll(header, type.getTypeParameters());
    Optional.ofNullable(type.getGenericSuperclass()).ifPresent(header::add);
    signatures.put(type, header);
    for (Field field : type.getDeclaredFields()) {
      if (isVisible(field.getModifiers())) {
        signatures.put(field, List.of(field.getGenericType()));
      }
    }
    Stream.<Executable>concat(
            Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .forEach(member -> signatures.put(member, signatureOf(member)));

    List<String> leaks = new ArrayList<>();
    signatures.forEach(
        (member, signature) -> {
          Set<Type> named = new LinkedHashSet<>();
          signature.forEach(part -> collect(part, named));
          for (Type part : named) {
            if (part instanceof Class<?> plain && !plain.isArray() && !isForEveryone(plain)) {
              leaks.add(member + " exposes " + plain.getName());
            }
          }
        });
    return Stream.concat(
        leaks.stream(),
        Stream.of(type.getDeclaredClasses())
            .filter(nested -> isVisible(nested.getModifiers()))
            .flatMap(ExportedApiTest::leaks));
  }

  private static List<Type> signatureOf(Executable member) {
    List<Type> types = new ArrayList<>(List.of(member.getGenericParameterTypes()));
    Collections.addAll(types, member.getGenericExceptionTypes());
    if (member instanceof Method method) {
      types.add(method.getGenericReturnType());
    }
    return types;
  }

  private static void collect(Type type, Set<Type> named) {
    if (!named.add(type)) {
      return;
    }
    List<Type> parts = new ArrayList<>();
    if (type instanceof Class<?> plain && plain.isArray()) {
      parts.add(plain.getComponentType());
    } else if (type instanceof GenericArrayType array) {
      parts.add(array.getGenericComponentType());
    } else if (type instanceof ParameterizedType generic) {
      parts.add(generic.getRawType());
      Collections.addAll(parts, generic.getActualTypeArguments());
    } else if (type instanceof WildcardType wildcard) {
      Collections.addAll(parts, wildcard.getUpperBounds());
      Collections.addAll(parts, wildcard.getLowerBounds());
    } else if (type instanceof TypeVariable<?> variable) {
      Collections.addAll(parts, variable.getBounds());
    }
    parts.forEach(part -> collect(part, named));
  }

  private static boolean isForEveryone(Class<?> type) {
    return type.isPrimitive()
        || FOREIGN.stream().anyMatch(type.getName()::startsWith)
        || (EXPORTED.contains(type.getPackageName())
            && isVisible(type.getModifiers())
            && (!type.isMemberClass() || isForEveryone(type.getDeclaringClass())));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
