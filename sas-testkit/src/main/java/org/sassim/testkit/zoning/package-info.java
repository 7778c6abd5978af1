/** The rules of zoning, for the judges of the testkit. None of it enforces anything. */
package org.sassim.testkit.zoning;
