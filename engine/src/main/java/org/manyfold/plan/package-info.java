/** Decides which realizations a study needs, from nothing but the study and finished results. */
package org.manyfold.plan;
