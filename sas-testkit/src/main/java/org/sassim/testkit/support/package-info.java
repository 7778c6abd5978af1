/** What the testkit's packages share. */
package org.sassim.testkit.support;
