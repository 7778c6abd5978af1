/** The two kinds of expander route table (4.6.7.3). */
package org.sassim.expander.route;
