package org.manyfold.model;

/** The reading of white noise that multiplies a state. */
public enum Calculus {
  ITO,
  STRATONOVICH
}
