/** What a JUnit test needs: the extension, assertions, event patterns and ready-made shapes. */
package org.sassim.testkit;
