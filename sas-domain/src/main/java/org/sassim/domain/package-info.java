/** The front door: build a {@link org.sassim.domain.Domain}, cable it, power it on and use it. */
package org.sassim.domain;
