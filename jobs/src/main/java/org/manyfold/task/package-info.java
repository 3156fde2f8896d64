/** Work on a result folder that runs alike on the driver and on an executor. */
package org.manyfold.task;
