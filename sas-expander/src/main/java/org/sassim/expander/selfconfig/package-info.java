/** Runs a discover process inside a self-configuring expander (4.7.2). */
package org.sassim.expander.selfconfig;
