package org.sassim.testkit.linux;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class GuestImageTest {
  @Test
  void anotherSystemIsToldWhatItLacks() {
    assertThatThrownBy(() -> GuestImage.checkSystem("Mac OS X", "aarch64", false))
        .hasMessageContainingAll("Debian on x86-64", "Mac OS X on aarch64");
    assertThatThrownBy(() -> GuestImage.checkSystem("Linux", "amd64", false))
        .hasMessageContaining("without /etc/debian_version");
  }
}
