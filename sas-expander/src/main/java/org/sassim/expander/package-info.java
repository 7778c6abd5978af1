/** A whole expander device, assembled from the packages below this one. */
package org.sassim.expander;
