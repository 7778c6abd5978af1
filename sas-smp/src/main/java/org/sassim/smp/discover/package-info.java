/**
 * Where a model of firmware replaces or wraps the discover process of an initiator or an expander.
 */
package org.sassim.smp.discover;
