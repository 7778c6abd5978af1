/** What the testkit may do to a domain, and users may not. */
package org.sassim.domain.access;
