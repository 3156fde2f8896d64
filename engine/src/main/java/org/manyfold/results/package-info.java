/** What realizations yield, in a form that can be joined, stored and sent. */
package org.manyfold.results;
