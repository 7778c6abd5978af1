/**
 * What the testkit may do to a domain, and users may not.
 *
 * <p>This package and {@code org.sassim.domain} depend on each other, and must. Its methods take
 * the exported types, and only code in their package can reach what lies behind them. It cannot
 * join that package, because a module exports whole packages.
 */
package org.sassim.domain.access;
