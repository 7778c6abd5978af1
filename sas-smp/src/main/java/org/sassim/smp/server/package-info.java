/**
 * The part of a management device server that all functions and all devices share: from the bytes
 * of a request to a handler, and from its answer to the bytes of the response.
 */
package org.sassim.smp.server;
