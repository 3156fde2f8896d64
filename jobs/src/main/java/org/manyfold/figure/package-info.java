/** Which figures a study calls for, and their data. */
package org.manyfold.figure;
