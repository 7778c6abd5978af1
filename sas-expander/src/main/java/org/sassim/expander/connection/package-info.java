/** The expander connection manager (ECM) and the expander connection router (ECR). */
package org.sassim.expander.connection;
