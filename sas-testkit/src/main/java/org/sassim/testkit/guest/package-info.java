/** Real code as the driver of an initiator: a program in C, or Linux. */
package org.sassim.testkit.guest;
