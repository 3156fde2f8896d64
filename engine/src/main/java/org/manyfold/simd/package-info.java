/**
 * One description of arithmetic over lanes, printed as Vector API code or as scalar code.
 *
 * <p>Every instruction is specified to the bit by IEEE 754 or by the Java language, and no
 * instruction mixes lanes. That is why results do not depend on vector width, JIT or JDK.
 */
package org.manyfold.simd;
