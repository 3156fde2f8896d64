/** What a reader is shown of a result folder: notices, the headline and report.html. */
package org.manyfold.report;
