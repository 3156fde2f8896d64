/** The result folder: its manifest, the journal of finished work, and the Parquet tables. */
package org.manyfold.folder;
