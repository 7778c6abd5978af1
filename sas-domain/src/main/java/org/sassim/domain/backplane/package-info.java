/** What joins the expanders of a chassis to its slots, sensors and indicators without SAS. */
package org.sassim.domain.backplane;
