/** Expressions: from text to a syntax tree, and algebra on trees whose names are resolved. */
package org.manyfold.expr;
