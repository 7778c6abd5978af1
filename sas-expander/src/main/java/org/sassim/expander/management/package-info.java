/** The management device server of an expander: the SMP functions, over the expander's state. */
package org.sassim.expander.management;
