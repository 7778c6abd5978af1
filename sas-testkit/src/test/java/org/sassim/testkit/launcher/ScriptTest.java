package org.sassim.testkit.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest {
  private static final String TEXT = "var name = \"Größe 盘 😀\"\n\nprintln(name)\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsEveryWayOfSaving(String charset) throws Exception {
    for (String mark : List.of("", "\uFEFF")) {
      for (String lineEnd : List.of("\n", "\r\n", "\r")) {
        byte[] bytes = (mark + TEXT.replace("\n", lineEnd)).getBytes(charset);
        assertThat(Script.decode("a.jsh", bytes).text()).isEqualTo(TEXT);
      }
      assertThat(Script.decode("a.jsh", mark.getBytes(charset)).text()).isBlank();
    }
  }

  @Test
  void aShebangLeavesItsLineEmpty() throws Exception {
    byte[] bytes = "\uFEFF#!/usr/bin/env sas\r\nint x".getBytes(UTF_8);
    assertThat(Script.decode("a.jsh", bytes).text()).isEqualTo("\nint x\n");
  }

  @Test
  void namesTheLineOfAnUndecodableByte() {
    assertThatThrownBy(() -> Script.decode("a.jsh", "int x\r\n// Größe\r\n".getBytes(ISO_8859_1)))
        .hasMessage("a.jsh:2: byte 0xF6 is not valid UTF-8. Save the file as UTF-8.");
  }

  @Test
  void refusesUtf16ThatIsCutShort() {
    byte[] bytes = Arrays.copyOf("int x".getBytes(UTF_16LE), 9);
    assertThatThrownBy(() -> Script.decode("a.jsh", bytes))
        .hasMessageStartingWith("a.jsh:1: byte 0x78 is not valid UTF-16LE");
  }
}
